"""`relwidgets report`: a study's report, with no browser."""

import argparse
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..io.files import export


def add_to(commands: Any) -> None:
    parser = commands.add_parser("report", help="write a study's report", allow_abbrev=False)
    parser.set_defaults(run=_run)
    parser.add_argument("study", type=Path, help="a .relstudy file, or a report")
    parser.add_argument("--output", type=Path, help="default: the study's name, ending in .html")
    parser.add_argument("--excel", type=Path, help="write its tables to this workbook too")


def _run(options: argparse.Namespace) -> None:
    from ..apps import open_study  # which loads the widgets

    app = open_study(options.study)
    page = options.output or options.study.with_suffix(".html")
    for name, path in (("output", page), ("excel", options.excel)):
        if path and path.resolve() == options.study.resolve():
            raise InputError("would overwrite the study.", name)
    export.write(page, app.to_html().encode())
    if options.excel:
        app.to_excel(options.excel)
    print(f"Wrote {' and '.join(str(path) for path in (page, options.excel) if path)}")
