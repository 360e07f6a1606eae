"""`relwidgets check`."""

import argparse
import re
import shlex
import sys
from typing import Any

from ..core.errors import InputError
from ..core.records import notes_of
from ..io import kinds
from ..io.doubts import Keywords, Question, refuse_doubts
from ..io.files.export import to_csv
from ..io.kinds import KINDS
from ..io.log.clock import CLOCKS
from ..io.log.counts import COUNTS
from ..io.log.tables import EXPOSURE
from ..io.tables import dates, opening
from ..io.totals import CUMULATIVE

_ROLES = {role for kind in KINDS.values() for role in kind.roles}
_OPTIONS = {option for kind in KINDS.values() for option in kind.options} | {*kinds.COMMON_OPTIONS}
_ROWS_SHOWN = 10
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_EVENT_FLAGS = {
    "--censored": "an end in the event column",
    "--failed": "a failure",
    "--left-censored": "a unit that was found to have failed earlier",
    "--ignore": "a row that is neither a failure nor an end",
}
_SWITCHES = {
    "--drop-outside": "leave out failures that are dated outside the period watched",
    "--blank-is-zero": "an empty count means no failures",
    "--durations": "12:30 is hours and minutes, not a time of day",
}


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
    add("--strict", action="store_true", help="refuse a file that could be read in several ways")

    add = check.add_argument_group(
        "columns, if their names are not usual ones ('' for none)"
    ).add_argument
    for role in sorted(_ROLES - {"exposure"}):
        add(f"--{role.replace('_', '-')}", metavar="HEADER")

    add = check.add_argument_group("settling doubts").add_argument
    add("--exposure", help="one number for all; or a log's second file; or the header in totals")
    add("--times", choices=CLOCKS)
    add("--gaps-from", choices=["unit", "mode"])
    add("--counts", choices=COUNTS, help="of failures at that time, since the last row, or in all")
    for flag, what in _EVENT_FLAGS.items():
        add(flag, action="append", metavar="VALUE", help=f"marks {what}; repeat it for several")
    add("--observed", nargs="+", metavar="DAY", help="the first and last day watched, or a file")
    add("--usage", help="for dates, the exposure a day: a number, or a header")
    add("--date-order", choices=dates.ORDERS)
    add("--cumulative", choices=list(CUMULATIVE), help="which totals are running totals")
    for flag, help in _SWITCHES.items():
        add(flag, action="store_true", default=None, help=help)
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
    except Question as error:
        advice = f"{error.doubt.advice(_as_flags)} {_in_flags(error.remedy)}".strip()
        raise InputError(error.reason, error.field, advice) from None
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
    if odd := sorted(set(given) - {*kind.roles, *kind.options, *kinds.COMMON_OPTIONS}):
        raise InputError(
            f"does not apply to a {kind.title}. If this is not one, give --kind.", odd[0]
        )
    reading = kind.read(tables, _as_keywords(given, kind, options.encoding))
    if options.strict:
        refuse_doubts(reading)

    table = kinds.as_table(reading.value)
    notes = "".join(
        [
            *(f"Caution: {one.problem} {one.advice(_as_flags)}\n" for one in reading.doubts),
            *(f"Note: {_in_flags(note)}\n" for note in notes_of(reading.value)),
        ]
    )
    if options.format == "csv":
        _write_utf8(to_csv(table))
        print(notes, end="", file=sys.stderr)
        return
    print(f"Read as a {kind.title}: {kinds.describe(reading.value)}")
    print("Columns:", ", ".join(f"{role} = {header}" for role, header in reading.columns.items()))
    print(f"\n{table.head(_ROWS_SHOWN).to_string(index=False, na_rep='')}")
    if len(table) > _ROWS_SHOWN:
        print(f"and {len(table) - _ROWS_SHOWN:,} more rows")
    print(f"\n{notes}", end="")


def _as_keywords(given: dict[str, Any], kind: kinds.Kind, encoding: str | None) -> dict[str, Any]:
    """Numbers and second files, from the text of their flags."""
    keywords = dict(given)
    for name in ("exposure", "usage"):
        if given.get(name) and _NUMBER.fullmatch(given[name]):
            keywords[name] = float(given[name])
    if isinstance(keywords.get("exposure"), str) and "exposure" not in kind.roles:
        keywords["exposure"] = opening.open_tables(given["exposure"], EXPOSURE, encoding)
    if len(observed := given.get("observed", ())) == 1:
        keywords["observed"] = opening.open_tables(observed[0], EXPOSURE, encoding)
    elif observed:
        keywords["observed"] = tuple(day or None for day in observed)
    return keywords


def _write_utf8(text: str) -> None:
    """A file must keep every label, whatever the terminal or the pipe is set to."""
    if not hasattr(sys.stdout, "buffer"):
        print(text, end="")
        return
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()


def _as_flags(keywords: Keywords) -> str:
    words = []
    for name, value in keywords.items():
        flag = name.replace("_", "-")
        if name == "percent" or value is True:
            words.append(f"--{flag}" if value else f"--no-{flag}")
        elif isinstance(value, tuple):
            words += [f"--{flag}", *map(shlex.quote, value)]
        else:
            for one in value if isinstance(value, list) else [value]:
                text = shlex.quote("" if one is False else str(one))
                words.append(f"--{flag}={text}" if text.startswith("-") else f"--{flag} {text}")
    return " ".join(words)


def _in_flags(text: str) -> str:
    """Advice on keywords, as advice on the flags that stand for them."""
    text = text.replace('observed=("YYYY-MM-DD", "YYYY-MM-DD")', "--observed YYYY-MM-DD YYYY-MM-DD")
    text = text.replace("a mapping from each unit to its own, or a table", "or a file with a table")
    text = text.replace(", or count them in a log with failures=read_log(...)", "")
    names = "|".join([*_ROLES, *_OPTIONS, "encoding"])
    return re.sub(
        rf"(?<= )({names})=(False|(?=\.?(?:\s|,|$)))?",
        lambda m: f"--{m[1].replace('_', '-')}" + {None: " ", "False": " ''", "": ""}[m[2]],
        text,
    )
