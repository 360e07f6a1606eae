"""`relwidgets check`."""

import argparse
import json
import re
import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..core.errors import InputError
from ..core.records import notes_of
from ..io import kinds
from ..io.doubts import Doubt, Keywords, Question, refuse_doubts
from ..io.files.export import to_csv
from ..io.kinds import KINDS
from ..io.log import examining
from ..io.log.clocks import CLOCKS, COUNTS
from ..io.log.guessing.sheets import EXPOSURE
from ..io.log.reading import ROWS, Reading
from ..io.tables import dates, opening
from ..io.tables.table import FileTable
from ..io.tables.words import listed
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
    "--down": "a period of repair",
}
_PAIRS = {
    "keep": ("HEADER=VALUE", "count only the rows with this value; repeat it for several"),
    "exposure_columns": ("HEADER=ROLE", "the role of a column of the table of exposure"),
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

    add("--readings", action="store_true", help="list every reading of a log, with its options")
    add("--save-reading", metavar="JSON", help="write how the log was read to this file")
    add("--reading", metavar="JSON", help="read the log as that file says")

    add = check.add_argument_group(
        "columns, if their names are not usual ones ('' for none)"
    ).add_argument
    for role in sorted(_ROLES - {"exposure"}):
        add(f"--{role.replace('_', '-')}", metavar="HEADER")

    add = check.add_argument_group("settling doubts").add_argument
    add("--exposure", help="one number for all; or a log's second file; or the header in totals")
    add("--row", choices=list(ROWS), help="what one row is")
    add("--phases", nargs="+", metavar="NAME", help="the phases, in order")
    add("--spellings", choices=["same", "different"], help="of names that differ only in case")
    for name, (form, help) in _PAIRS.items():
        add(f"--{name.replace('_', '-')}", action="append", metavar=form, help=help)
    add("--unit-exposure", action="append", metavar="UNIT[,PHASE]=NUMBER", help="one unit's own")
    add("--times", choices=CLOCKS)
    add("--gaps-from", choices=["unit", "mode"])
    add("--counts", choices=COUNTS, help="of failures at that time, since the last row, or in all")
    for flag, what in _EVENT_FLAGS.items():
        add(flag, action="append", metavar="VALUE", help=f"marks {what}; repeat it for several")
    add("--observed", nargs="+", metavar="DAY", help="the first and last day watched, or a file")
    add("--usage", help="for dates, the exposure a day: a number, or a header")
    add("--date-order", choices=[*dates.ORDERS, "serial"])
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
        advice = _advice(error.doubt)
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
    of_a_log = options.readings or options.save_reading or {"row", "reading", "keep"} & set(given)
    kind = KINDS[
        options.kind
        or (
            "log"
            if of_a_log
            else kinds.likely_kind(tables, {n: given[n] for n in _ROLES & set(given)})
        )
    ]
    if options.unit_exposure:
        given["exposure"] = _by_unit(options.unit_exposure, given)
    if odd := sorted(set(given) - {*kind.roles, *kind.options, *kinds.COMMON_OPTIONS}):
        raise InputError(
            f"does not apply to a {kind.title}. If this is not one, give --kind.", odd[0]
        )
    if of_a_log and kind is not KINDS["log"]:
        raise InputError("must be log, since only a log has readings.", "kind")
    keywords = _as_keywords(given, kind, tables, options.encoding)
    if options.readings:
        _list_readings(examining.examine(tables, keywords))
        return
    reading = kind.read(tables, keywords)
    if options.strict or options.save_reading:
        refuse_doubts(reading)
    if options.save_reading:
        _save(examining.examine(tables, keywords).reading, options.save_reading)

    table = kinds.as_table(reading.value)
    notes = "".join(
        [
            *(f"Caution: {one.problem}{_advice(one)}\n" for one in reading.doubts),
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


def _advice(doubt: Doubt) -> str:
    """Return the answers in flags, each on a line of its own."""
    each = [replace(doubt, answers=(one,), remedy="").advice(_as_flags) for one in doubt.answers]
    return "".join(f"\n  {line}" for line in (*each, _in_flags(doubt.remedy)) if line)


def _list_readings(examined: examining.Examined) -> None:
    if examined.question is None:
        print(f"The file proves its reading.\n{examined.reading.describe()}")
        return
    print(examined.question.text())
    for number, choice in enumerate(examined.question.choices, 1):
        print(f"\n{number}. {choice.reading.describe()}\n   {_as_flags(choice.keywords)}")


def _save(reading: Reading, path: str) -> None:
    try:
        Path(path).write_text(json.dumps(reading.to_dict(), indent=1), encoding="utf-8")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}.", "save_reading") from None


def _load(path: str) -> Reading:
    try:
        return Reading.from_dict(json.loads(Path(path).read_bytes()))
    except OSError as error:
        raise InputError(f"cannot be opened: {error.strerror}.", "reading") from None
    except ValueError:
        raise InputError("must be a file that --save-reading wrote.", "reading") from None


def _pairs(name: str, texts: list[str], *, last: bool) -> list[tuple[str, str]]:
    """Split each text at its first equals sign, or at its last."""
    parts = [text.rpartition("=") if last else text.partition("=") for text in texts]
    if not all(left and sign for left, sign, _ in parts):
        raise InputError("takes a name, an equals sign and a value, as in Score=OMF.", name)
    return [(left, right) for left, _, right in parts]


def _by_unit(texts: list[str], given: Keywords) -> dict[Any, float]:
    pairs = _pairs("unit_exposure", texts, last=True)
    if "exposure" in given or not all(_NUMBER.fullmatch(number) for _, number in pairs):
        raise InputError("takes a number for each unit, and no --exposure.", "unit_exposure")
    return {tuple(key.rsplit(",", 1)) if "," in key else key: float(n) for key, n in pairs}


def _as_keywords(
    given: dict[str, Any], kind: kinds.Kind, tables: list[FileTable], encoding: str | None
) -> dict[str, Any]:
    """Numbers and second files, from the text of their flags."""
    keywords = dict(given)
    for name in ("exposure", "usage"):
        if isinstance(given.get(name), str) and _NUMBER.fullmatch(given[name]):
            keywords[name] = float(given[name])
    if isinstance(keywords.get("exposure"), str) and "exposure" not in kind.roles:
        keywords["exposure"] = opening.open_tables(given["exposure"], EXPOSURE, encoding)
    if len(observed := given.get("observed", ())) == 1:
        keywords["observed"] = opening.open_tables(observed[0], EXPOSURE, encoding)
    elif observed and all(_NUMBER.fullmatch(day) and float(day) < 1e7 for day in observed):
        keywords["observed"] = tuple(map(float, observed))
    elif observed:
        keywords["observed"] = tuple(day or None for day in observed)
    if "reading" in given:
        keywords["reading"] = _load(given["reading"] or "")
    if "exposure_columns" in given:
        pairs = _pairs("exposure_columns", given["exposure_columns"], last=True)
        keywords["exposure_columns"] = dict(pairs)
    if "keep" in given:
        pairs = _pairs("keep", list(filter(None, given["keep"])), last=False)
        keywords["keep"] = {header: [v for h, v in pairs if h == header] for header, _ in pairs}
    time = given.get("time") or ""
    if time.count(",") == 2 and not any(table.named(time) for table in tables):
        keywords["time"] = tuple(time.split(","))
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
        elif name == "time" and isinstance(value, tuple):
            words += ["--time", shlex.quote(",".join(value))]
        elif isinstance(value, tuple) or name == "phases":
            words += [f"--{flag}", *(shlex.quote(str(one)) for one in value)]
        elif name in _PAIRS:
            pairs = (f"{key}={one}" for key, own in value.items() for one in listed(own))
            words += [f"--{flag} {shlex.quote(pair)}" for pair in pairs] or [f"--{flag} ''"]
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
    text = text.replace("rw.readings lists", "--readings lists")
    text = text.replace("give its exposure=", "give --unit-exposure UNIT=NUMBER")
    names = "|".join([*_ROLES, *_OPTIONS, "encoding"])
    return re.sub(
        rf"(?<= )({names})=(False|(?=\.?(?:\s|,|$)))?",
        lambda m: f"--{m[1].replace('_', '-')}" + {None: " ", "False": " ''", "": ""}[m[2]],
        text,
    )
