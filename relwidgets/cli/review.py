"""`relwidgets review`: bring a programme's study up to date, and write its report."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..io.files import export
from ..io.study import document
from ..io.study.entries import Origin, UserFile


def add_to(commands: Any) -> None:
    parser = commands.add_parser(
        "review", help="update a programme's study, and write its report", allow_abbrev=False
    )
    parser.set_defaults(run=_run)
    parser.add_argument("study", type=Path, help="the programme's .relstudy file")
    parser.add_argument("workbook", type=Path, help="this month's workbook")
    parser.add_argument("--output", type=Path, help="default: the study's name, ending in .html")


def _run(options: argparse.Namespace) -> None:
    from ..reports import report  # which loads Bokeh
    from ..studies.apps import PROGRAMME
    from ..studies.framework import files
    from ..studies.framework.answers import Answers
    from ..studies.framework.editing import Edit
    from ..studies.programme.workbook import WorkbookPart

    page = options.output or options.study.with_suffix(".html")
    if options.study.suffix == ".html":
        raise InputError("The study is rewritten, so it must be a .relstudy file, not a report.")
    if page.resolve() in (options.study.resolve(), options.workbook.resolve()):
        raise InputError("would overwrite the study or the workbook.", "output")
    study = files.opened(PROGRAMME, document.loads(files.read_file(options.study)))
    edit = Edit(PROGRAMME.wiring(), dict(study.entries), Origin.USER, "data")
    WorkbookPart.receive(edit, UserFile(options.workbook.name, files.read_file(options.workbook)))
    if refusal := edit.part.refusal:
        asks = " Open the study in the app, and choose the workbook there." * bool(refusal.actions)
        raise InputError(f"{options.workbook.name} was not read. {refusal.text}{asks}")
    study = replace(study, entries=edit.entries)
    # Nothing is written until both files have been made, and the study goes last.
    text = report.page(PROGRAMME, study, Answers(PROGRAMME.wiring(), study.entries))
    contents = files.written(PROGRAMME, study)
    export.write(page, text.encode())
    export.write(options.study, contents)
    print(f"Updated {options.study}, and wrote {page}")
