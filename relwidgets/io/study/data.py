"""Data as JSON, and back, with every cell checked on the way in."""

import math
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ...core import checks
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.growth.table import OPTIONAL, PLAIN, ModeTable
from ...core.records import (
    FailureLog,
    Provenance,
    cautions_of,
    notes_of,
    provenance_of,
    with_provenance,
)
from ...core.wording import quoted
from ..kinds import Data, kind_of
from ..log.windows import unwatched

T = TypeVar("T")

_LABELS = {"unit", "phase", "mode", "variant", "severity"}
_LOG = {  # the columns that each table needs, and those that it may have
    "failures": (["unit", "phase", "mode", "time"], {"variant", "severity", "earliest"}),
    "exposure": (["unit", "phase", "exposure"], {"variant"}),
    "early_ends": (["unit", "phase", "mode", "exposure"], set()),
}
_WINDOWS = ["unit", "phase", "start", "end"]


def damaged(name: str, why: str) -> InputError:
    return InputError(f"The study is damaged: {quoted(name)} {why}.")


def expect(parent: Any, name: str, kind: type[T]) -> T:
    value = parent.get(name) if isinstance(parent, dict) else None
    if not isinstance(value, kind) or isinstance(value, bool):
        raise damaged(name, "is missing, or is of the wrong kind")
    return value


def texts(name: str, values: Any) -> tuple[str, ...]:
    if not isinstance(values, list) or not all(isinstance(one, str) for one in values):
        raise damaged(name, "must hold text")
    return tuple(values)


def data_to(data: Data) -> dict[str, Any]:
    stored: dict[str, Any] = {"kind": kind_of(data), "notes": list(notes_of(data))}
    stored["cautions"] = [[caution.code, caution.text] for caution in cautions_of(data)]
    stored["file"] = list(provenance_of(data) or ())
    if not isinstance(data, FailureLog):
        return stored | {"table": _table_to(data)}
    stored["phases"] = list(data.phases)
    stored["intervals"] = [[*key, *map(float, ends)] for key, ends in data.interval_ends.items()]
    return stored | {name: _table_to(getattr(data, name)) for name in (*_LOG, "windows")}


def _table_to(table: pd.DataFrame) -> dict[str, Any]:
    cells = table.astype(object).where(table.notna(), None)
    return {"columns": list(table.columns), "rows": cells.to_numpy().tolist()}


def data_from(stored: dict[str, Any]) -> Data:
    """Data in format 1 has no file, no cautions and no windows."""
    data, file = _contents_from(stored), texts("file", stored.get("file", []))
    if len(file) not in (0, 2):
        raise damaged("file", "must be a name and a checksum")
    return with_provenance(data, Provenance(*file)) if file else data


def _contents_from(stored: dict[str, Any]) -> Data:
    kind, notes = expect(stored, "kind", str), texts("notes", stored.get("notes"))
    if kind == "log":
        return _log_from(stored, notes).with_cautions(*_cautions_from(stored))
    if kind == "totals":
        table = _table_from(stored, "table", ["variant", "phase", "exposure", "failures"], set())
    elif kind == "modes":
        table = _table_from(stored, "table", ["mode", *PLAIN], set(OPTIONAL))
        ModeTable.of("data", table, PLAIN).checked(None)
    else:
        raise damaged("kind", "is not a kind of data")
    kind_of(table)
    table.attrs["notes"] = notes
    table.attrs["cautions"] = _cautions_from(stored)
    return table


def _cautions_from(stored: dict[str, Any]) -> tuple[Caution, ...]:
    rows = expect(stored, "cautions", list) if "cautions" in stored else []
    pairs = [texts("cautions", row) for row in rows]
    if any(len(pair) != 2 for pair in pairs):
        raise damaged("cautions", "must each have a code and a text")
    return tuple(Caution(*pair) for pair in pairs)


def _table_from(parent: Any, name: str, needed: list[str], optional: set[str]) -> pd.DataFrame:
    stored = expect(parent, name, dict)
    headers, rows = texts(name, stored.get("columns")), expect(stored, "rows", list)
    if sorted(set(headers) - optional) != sorted(needed) or len(set(headers)) < len(headers):
        raise damaged(name, "does not have its columns")
    if not all(isinstance(row, list) and len(row) == len(headers) for row in rows):
        raise damaged(name, "has a row of the wrong length")
    columns: dict[str, Any] = {}
    for place, header in enumerate(headers):
        cells = [row[place] for row in rows]
        if header in _LABELS:
            columns[header] = pd.array(texts(header, cells), dtype="str")
            continue
        may_be_empty = header in ("fixed_at", "earliest", *OPTIONAL)
        numbers = [math.nan if may_be_empty and c is None else _number(header, c) for c in cells]
        columns[header] = (
            checks.counts(header, numbers)
            if header == "failures"
            else pd.Series(numbers, dtype=float)
        )
    return pd.DataFrame(columns)


def _number(name: str, cell: Any) -> float:
    if type(cell) not in (int, float) or not 0 <= cell <= checks.LARGEST:
        raise damaged(name, "must hold numbers, zero or more")
    return float(cell)


def _log_from(stored: dict[str, Any], notes: tuple[str, ...]) -> FailureLog:
    failures, exposure, early = (_table_from(stored, name, *_LOG[name]) for name in _LOG)
    phases, keys = texts("phases", stored.get("phases")), ["unit", "phase"]
    if (
        not phases
        or sorted(phases) != sorted(set(exposure["phase"]))
        or exposure.duplicated(keys).any()
    ):
        raise damaged("exposure", "does not list each unit's phases once")
    if "earliest" in failures and (failures["earliest"] >= failures["time"]).any():
        raise damaged("earliest", "must be before the time of its failure")
    windows = _table_from(stored, "windows", _WINDOWS, set()) if "windows" in stored else None
    ends = exposure.rename(columns={"exposure": "end", "variant": "own"})
    if windows is not None and len(windows):
        _check_windows(windows, failures, exposure)
        ends = ends.drop(columns="end").join(windows.groupby(keys)["end"].max(), on=keys)
    for name, table, column in (("failures", failures, "time"), ("early_ends", early, "exposure")):
        joined = table.merge(ends, on=keys, how="left")
        if not (joined[column] <= joined["end"]).all():
            raise damaged(name, "has a row outside its unit's exposure")
        if name == "failures" and list(joined.get("variant", ())) != list(joined.get("own", ())):
            raise damaged(name, "has a variant that is not its unit's")
    intervals = {}
    for row in expect(stored, "intervals", list):
        unit, phase = texts(
            "intervals", row[:2] if isinstance(row, list) and len(row) > 2 else None
        )
        intervals[unit, phase] = tuple(_number("intervals", end) for end in row[2:])
    log = FailureLog(failures, exposure, early, phases, notes, intervals)
    if windows is None or windows.empty:
        return log
    if intervals or len(early):
        raise damaged("windows", "cannot go with intervals or with modes that end early")
    return replace(log, windows=windows)


def _check_windows(windows: pd.DataFrame, failures: pd.DataFrame, exposure: pd.DataFrame) -> None:
    keys = ["unit", "phase"]
    lengths = windows["end"] - windows["start"]
    if (lengths < 0).any() or (windows["start"] <= windows.groupby(keys)["end"].shift()).any():
        raise damaged("windows", "must be in order, and must not overlap")
    watched = lengths.groupby([windows[key] for key in keys]).sum().rename("watched")
    both = exposure.merge(watched.reset_index(), on=keys, how="outer")
    if not np.allclose(both["watched"], both["exposure"], rtol=1e-9, atol=0):
        raise damaged("windows", "do not add up to each unit's exposure")
    if len(unwatched(failures, windows)):
        raise damaged("failures", "has a row outside its unit's windows")
