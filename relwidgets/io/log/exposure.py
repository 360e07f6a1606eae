"""Exposure that is given apart from the log: in a second table, by unit, or as one number."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...core import checks
from ...core.errors import InputError
from ...core.kernels.compiled import Integers
from ...core.wording import exposure_of, quoted, stated
from ..files.sheet import Column
from ..tables import labels, opening, roles
from ..tables.numbers import Numbers
from ..tables.table import FileTable
from .cells import Cells
from .rows import (
    END,
    IN_SECOND_TABLE,
    LENGTH,
    ROUNDING,
    START,
    TYPED_IN,
    Rows,
    Series,
    changed,
    highest,
    joined,
    keyed,
    lowest,
    new_rows,
)

NAMING = ("unit", "phase", "variant")
# A "reading" is one of several of the odometer, between the lowest and highest of which a unit ran.
MEASURES = ("exposure", "start", "end", "reading")
Key = tuple[str | None, str | None, str | None]  # unit, phase and variant; None where not given


def find_series(series: Series, keys: Iterable[Key], keyword: str) -> tuple[Integers, Series]:
    """Return the series of each key, adding those that had no failures."""
    units, phases, variants = series.unit.tolist(), series.phase.tolist(), series.variant.tolist()
    known = [{labels.likeness(n): n for n in own} | {n: n for n in own} for own in (units, phases)]
    places = {key: at for at, key in enumerate(zip(units, phases, strict=True))}
    variant_of, phases_of = dict(zip(units, variants, strict=True)), defaultdict(set)
    for unit, phase in places:
        phases_of[unit].add(phase)
    all_phases, all_variants, found = set(phases), set(variants), []

    def spelt(which: int, name: str) -> str:
        return str(known[which].get(name) or known[which].setdefault(labels.likeness(name), name))

    for name, stage, variant in keys:
        shared = f"{variant} {name}" in variant_of
        unit = spelt(0, f"{variant} {name}" if shared else name or variant or units[0])
        options = {spelt(1, stage)} if stage else phases_of.get(unit, all_phases)
        if len(options) != 1:
            example = (unit, min(options))
            raise InputError(
                f"must name the phase of unit {quoted(unit)} too, as in {example!r}.", keyword
            )
        if (key := (unit, min(options))) not in places:
            if unit not in variant_of and not variant and len(all_variants) > 1:
                raise InputError(
                    f"The variant of unit {quoted(unit)} is not known. Give that unit an end row "
                    "in the log, or give the table of exposure a variant column."
                )
            places[key] = len(units)
            units.append(unit)
            phases.append(key[1])
            variants.append(variant_of.setdefault(unit, variant or variants[0]))
        found.append(places[key])
        variants[found[-1]] = variants[found[-1]] or variant or ""
    names = (np.array(own, dtype=object) for own in (units, phases, variants))
    return np.array(found, dtype=np.int64), Series(*names)


def typed_series(series: Series, given: Mapping[Any, Any], keyword: str) -> tuple[Integers, Series]:
    """Return the series of each key of a mapping from units, or from (unit, phase)."""
    keys = [
        (str(key[0]), str(key[1]), None)
        if isinstance(key, tuple) and len(key) == 2
        else (str(key), None, None)
        for key in given
    ]
    return find_series(series, keys, keyword)


def second_columns(cells: Cells) -> tuple[FileTable, dict[str, dict[str, Column]]]:
    """Return the second table, and its columns by role: under "", or under a phase or a unit."""
    assert cells.second is not None
    found: dict[str, dict[str, Column]] = defaultdict(dict)
    for header, role in (cells.setting("exposure_columns") or {}).items():
        role, _, owner = str(role).partition(" of ")
        checks.choice("exposure_columns", role, (*NAMING, *MEASURES))
        found[owner][role] = roles.named_column(cells.second, "exposure_columns", header)
    return cells.second, found


def second_series(
    cells: Cells, series: Series, named: Mapping[str, Column], owner: str, which: Any = slice(None)
) -> tuple[Integers, Series]:
    """Return the series of each row of the second table. `owner` is a column's phase or unit."""
    assert cells.second is not None
    size = len(cells.second.numbers)
    names: dict[str, Any] = {r: opening.names(cells.second, named[r]) for r in NAMING if r in named}
    if owner:
        units = set(map(labels.likeness, series.unit))
        known = len(units) > 1 or labels.likeness(owner) in units
        by_unit = "unit" not in names and (known or "phase" in names or "phase" not in cells)
        names["unit" if by_unit else "phase"] = np.full(size, owner, dtype=object)
    for role in ("phase", "unit" if "unit" in cells else "variant"):
        if role not in names and len(set(getattr(series, role))) > 1:
            raise InputError(
                f"The log has more than one {role}, so its table of exposure needs that column "
                "too.",
                "exposure",
            )
    for role in ("unit", "phase"):
        if role in names and role not in cells:
            if len(set(names[role])) > 1 or owner:
                raise InputError(
                    f"The exposure is given by {role}, so the log needs that column too.", role
                )
            del names[role]
    if not {"unit", "variant"} & {role for role in names if role in cells}:
        names["unit"] = np.full(size, series.unit[0], dtype=object)
    columns = (names.get(role, np.full(size, None))[which] for role in NAMING)
    return find_series(series, zip(*columns, strict=True), "exposure")


def _from_second(cells: Cells, series: Series) -> tuple[Series, Rows]:
    table, found = second_columns(cells)
    given = cells.setting("exposure_columns")
    measured = [c for h, r in given.items() if r not in NAMING and (c := table.named(h))]
    if not measured:
        raise InputError(
            f"No column{table.place} holds the exposure. Name one “exposure”.", "exposure"
        )
    numbers = Numbers.given(table, measured, cells.reading.settings)
    cells.notes += numbers.notes
    parts = []
    for owner, own in list(found.items()):
        optional = bool(owner) or len(measured) > len(set(own) & set(MEASURES))
        read = {r: numbers.read(own[r], optional=optional) for r in MEASURES if r in own}
        if not read:
            continue
        for role in {"exposure", "reading"} & set(read) if len(read) == 1 and not owner else ():
            months = [c for h, r in given.items() if r == role and (c := table.named(h))]
            read[role] = np.concatenate([numbers.read(c, optional=optional) for c in months])
        blank = np.isnan(list(read.values()))
        column = own[next(iter(read))]
        table.refuse(np.ptp(blank.astype(int), axis=0) > 0, column, "has only one of its pair.")
        if {"start", "end"} <= set(read):
            table.refuse(read["start"] > read["end"], own["end"], "is below the start.")
        filled = np.flatnonzero(~blank.all(axis=0))
        at = filled % len(table.numbers)
        places, series = second_series(cells, series, found[""], owner, at)
        rows = new_rows(len(filled), series=places, row=at, origin=IN_SECOND_TABLE)
        parts.append(_marks(cells, rows, {r: v[filled] for r, v in read.items()}, len(series)))
    return series, joined(*parts)


def _marks(cells: Cells, rows: Rows, read: Mapping[str, Any], size: int) -> Rows:
    """Return the starts, ends and lengths. A series may have a row for each month, say."""
    places = rows["series"]
    each = rows[np.unique(places, return_index=True)[1]]

    def marked(kind: int, by_series: Any) -> Rows:
        return changed(each, kind=kind, time=by_series[each["series"]])

    if "start" not in read:
        if "exposure" in read:
            if len(each) < len(rows):
                cells.notes.append("The rows of exposure for one unit and phase are added up.")
            return marked(LENGTH, np.bincount(places, read["exposure"], size))
        values = read.get("reading", read.get("end"))
        ends = marked(END, highest(places, values, size))
        if "reading" not in read:
            return ends
        if len(lone := rows[np.bincount(places)[places] < 2]):
            raise InputError(f"One reading alone gives no distance: see {cells.locate(lone)}.")
        return joined(ends, marked(START, lowest(places, values, size)))
    starts = read["start"]
    ends = read["end"] if "end" in read else starts + read.get("exposure", np.nan)
    if np.isnan(ends).any():
        raise InputError("must give an end or an exposure beside each start.", "exposure_columns")
    order = np.lexsort((ends, starts, places))
    opened, closed = (keyed(places[order], own[order]) for own in (starts, ends))
    if len(twice := rows[order][1:][opened[1:] < closed[:-1]]):
        raise InputError(f"The readings overlap those of another row, in {cells.locate(twice)}.")
    lengths = np.bincount(places, ends - starts, size)
    if cells.setting("times") not in ("odometer", "ages"):
        return marked(LENGTH, lengths)
    first, last = lowest(places, starts, size), highest(places, ends, size)
    if (last - first > lengths * (1 + ROUNDING)).any():  # some distance went unrecorded
        return joined(changed(rows, kind=START, time=starts), changed(rows, kind=END, time=ends))
    return joined(marked(START, first), marked(END, last))


def with_exposure(cells: Cells, series: Series, rows: Rows) -> tuple[Series, Rows]:
    """Add the rows that a second table gives, and then those of the keyword `exposure`."""
    if cells.second:
        series, more = _from_second(cells, series)
        rows = joined(rows, more)
    given = cells.setting("exposure")
    if isinstance(given, Mapping):
        logged = set(series.unit)
        places, series = typed_series(series, given, "exposure")
        if not logged & set(series.unit[places]):
            raise InputError(
                f"names none of the log's units, such as {quoted(series.unit[0])}.", "exposure"
            )
        lengths = [checks.positive("exposure", length) for length in given.values()]
        cells.notes.append("The exposure of some or all units was given apart from the file.")
        replaced = (rows["origin"] == IN_SECOND_TABLE) & (rows["kind"] != START)
        rows = rows[~(replaced & np.isin(rows["series"], places))]
    elif given is not None:
        places, lengths = np.arange(len(series)), [checks.positive("exposure", given)]
        cells.notes.append(
            "Each unit in the log is given "
            + exposure_of(stated(lengths[0]))
            + " in each of its phases."
        )
    else:
        return series, rows
    typed = new_rows(len(places), series=places, time=lengths, kind=LENGTH, origin=TYPED_IN)
    return series, joined(rows, typed)
