"""`relwidgets report`: a study's report, with no browser."""

import argparse
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..io.files import export
from ..io.study import document


def add_to(commands: Any) -> None:
    parser = commands.add_parser("report", help="write a study's report", allow_abbrev=False)
    parser.set_defaults(run=_run)
    parser.add_argument("study", type=Path, help="a .relstudy file, or a report")
    parser.add_argument("--output", type=Path, help="default: the study's name, ending in .html")
    parser.add_argument("--excel", type=Path, help="write its tables to this workbook too")


def _run(options: argparse.Namespace) -> None:
    from ..reports import report, workbook  # which load Bokeh
    from ..studies import apps  # noqa: F401  so that the study finds its app's blueprint
    from ..studies.framework.answers import Answers
    from ..studies.framework.blueprint import blueprint_of
    from ..studies.framework.files import opened, read_file

    study = document.loads(read_file(options.study))
    study = opened(blueprint := blueprint_of(study), study)
    page = options.output or options.study.with_suffix(".html")
    for name, path in (("output", page), ("excel", options.excel)):
        if path and path.resolve() == options.study.resolve():
            raise InputError("would overwrite the study.", name)
    answers = Answers(blueprint.wiring(), study.entries)
    export.write(page, report.page(blueprint, study, answers).encode())
    if options.excel:
        export.write(options.excel, workbook.contents(blueprint, answers))
    print(f"Wrote {' and '.join(str(path) for path in (page, options.excel) if path)}")
