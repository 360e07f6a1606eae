"""`relwidgets check`."""

import argparse
import re
import sys
from typing import Any

from ..core.errors import InputError
from ..io import kinds
from ..io.files.export import to_csv
from ..io.kinds import KINDS
from ..io.log.clock import CLOCKS
from ..io.log.tables import EXPOSURE
from ..io.tables import opening

_ROLES = {role for kind in KINDS.values() for role in kind.roles}
_OPTIONS = {option for kind in KINDS.values() for option in kind.options} | {"sheet", "decimal"}
_ROWS_SHOWN = 10


def add_to(commands: Any) -> None:
    check = commands.add_parser(
        "check",
        help="print what is understood from a data file",
        description="Read a log, totals or a mode table, and print what was understood. "
        "The status is 2 if the file is refused.",
        allow_abbrev=False,
    )
    check.set_defaults(run=_check)
    add = check.add_argument
    add("file", help="CSV, TSV, xlsx, xls or ods")
    add("--kind", choices=list(KINDS), help="default: going by the headers")
    add("--format", choices=["text", "csv"], default="text", help="csv: the data, in plain form")

    add = check.add_argument_group(
        "columns, if their names are not usual ones ('' for none)"
    ).add_argument
    for role in sorted(_ROLES - {"exposure"}):
        add(f"--{role.replace('_', '-')}", metavar="HEADER")

    add = check.add_argument_group("settling doubts").add_argument
    add("--exposure", help="one number for all; or a log's second file; or the header in totals")
    add("--times", choices=CLOCKS)
    add("--gaps-from", choices=["unit", "mode"])
    add("--censored", metavar="VALUE", help="the event column's value for an end")
    add("--severities", nargs="+", metavar="NAME", help="keep only these")
    add("--percent", action=argparse.BooleanOptionalAction, help="whether a bare FEF is in percent")
    add("--sheet")
    add("--exposure-sheet", help="'' for none")
    add("--decimal", choices=[".", ","])
    add("--encoding")
    add("--separator")


def _check(options: argparse.Namespace) -> None:
    try:
        _print(options)
    except InputError as error:
        raise InputError(_in_flags(error.reason), error.field, _in_flags(error.hint)) from None


def _print(options: argparse.Namespace) -> None:
    given: dict[str, Any] = {
        name: False if value == "" else value
        for name, value in vars(options).items()
        if name in _ROLES | _OPTIONS and value is not None
    }
    named = {name: given[name] for name in _ROLES & set(given) if isinstance(given[name], str)}
    roles = KINDS[options.kind].roles if options.kind else kinds.ANY.roles
    tables = opening.open_tables(
        options.file, opening.vocabulary(roles, named), options.encoding, options.separator
    )
    kind = KINDS[options.kind or kinds.likely_kind(tables, named)]
    for name in sorted(set(given) - {*kind.roles, *kind.options, "sheet", "decimal"}):
        raise InputError(
            f"does not apply to a {kind.title}. If this is not one, give --kind.", name
        )

    if exposure := given.get("exposure"):
        if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", exposure):
            given |= (
                {"exposure": False, "each": float(exposure)}
                if "exposure" in kind.roles
                else {"exposure": float(exposure)}
            )
        elif "exposure" not in kind.roles:
            given["exposure"] = opening.open_tables(exposure, EXPOSURE, options.encoding)
    known = opening.vocabulary(kind.roles, {role: given.pop(role, None) for role in kind.roles})
    reading = kind.read(tables, known, **given)

    table = kinds.as_table(reading.value)
    notes = "".join(f"Note: {_in_flags(note)}\n" for note in kinds.notes_of(reading.value))
    if options.format == "csv":
        print(to_csv(table), end="")
        print(notes, end="", file=sys.stderr)
        return
    print(f"Read as a {kind.title}: {kinds.describe(reading.value)}")
    print("Columns:", ", ".join(f"{role} = {header}" for role, header in reading.columns.items()))
    print(f"\n{table.head(_ROWS_SHOWN).to_string(index=False, na_rep='')}")
    if len(table) > _ROWS_SHOWN:
        print(f"and {len(table) - _ROWS_SHOWN:,} more rows")
    print(f"\n{notes}", end="")


def _in_flags(text: str) -> str:
    """Advice on keywords, as advice on the flags that stand for them."""
    text = text.replace("percent=True", "--percent").replace("percent=False", "--no-percent")
    text = text.replace(", or count them in a log with failures=read_log(...)", "")
    names = "|".join([*_ROLES, *_OPTIONS, "encoding"])
    return re.sub(
        rf"(?<= )({names})=(False|(?=\.?(?:\s|,|$)))?",
        lambda m: f"--{m[1].replace('_', '-')}" + {None: " ", "False": " ''", "": ""}[m[2]],
        text,
    )
