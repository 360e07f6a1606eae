"""The names that people give their columns."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ..files.sheet import Cell, as_text

MEASURES = (
    "time, hours, hour, hrs, hr, h, miles, mile, mi, mileage, km, kilometres, kilometers, "
    "distance, "
    "cycles, rounds, days, minutes, landings, usage, age"
)
_QUALIFIERS = "operating|operation|op|flight|flying|engine|test|run|running|driven|flown|vehicle|in"
_IDENTIFIER = re.compile(r" (id|no|nr|num|number|code|name)$")


def name_set(text: str) -> frozenset[str]:
    """Names between commas. `{}` stands for each measure of exposure."""
    return frozenset(
        name.format(measure) for name in text.split(", ") for measure in MEASURES.split(", ")
    )


# Each role has tiers of names. A column in an earlier tier is preferred.
Tiers = tuple[frozenset[str], ...]


def _tiers(*texts: str) -> Tiers:
    return tuple(name_set(text) for text in texts)


CUMULATIVE = name_set(
    "cumulative {}, cum {}, {} cumulative, failure {}, {} at failure, {} of failure, event {}, "
    "{} on test, elapsed {}, {} since start, interval end"
)
GAPS = name_set(
    "mbf, tbf, hbf, kbf, mbsa, gap, gaps, gap {}, {} gap, {} between failures, {} between failure, "
    "{} between, {} between aborts, {} between system aborts, {} since last failure, {} since "
    "last, "
    "{} since previous failure, interarrival, interarrival {}, inter arrival {}"
)
ODOMETER = name_set(
    "odometer, odo, odometer reading, odometer {}, hour meter, meter reading, hobbs"
)
DATES = name_set(
    "date, datum, fecha, opened, reported, raised, timestamp, failure date, date of failure, "
    "date opened, date reported, report date"
)
ENDED = name_set(
    "censor, censored, censoring, cens, right censored, is censored, suspended, suspension, "
    "censor flag, censoring flag, censored flag"
)
FAILED = name_set(
    "event, failed, failure, fail, is failure, failure flag, observed, event observed"
)

_UNIT = _tiers(
    "unit, vehicle, tail, aircraft, serial, sn, s n, vin, bumper, hull, truck, test article",
    "system, asset, machine, equipment, item, pump, prototype, specimen",
    "id",
)
_PHASE = _tiers("phase, test phase", "stage, test stage, period, test period, test event", "test")
_MODE = _tiers(
    "mode, failure mode, modes, fault mode",
    "subsystem, subsystems, sub system",
    "component, cause, failure cause, part",
)
_VARIANT = _tiers(
    "variant, vehicle variant, variants", "model, vehicle type, configuration, version"
)
_FAILURES = (
    "failures, number of failures, no of failures, n failures, num failures, failure count, "
    "total failures, aborts, system aborts, mission aborts, occurrences, number of occurrences, "
    "fails, sas, omfs"
)
_COUNT = "count, n, quantity, qty, frequency, freq, number in state"
_EXPOSURE = (
    "exposure, total exposure, total {}, {} total, test length, end {}, final {}, end odometer"
)

LOG = {
    "unit": _UNIT,
    "phase": _PHASE,
    "mode": _MODE,
    "time": (CUMULATIVE, ODOMETER | name_set("{}, {} to failure, ttf, life, lifetime"), GAPS),
    "event": (
        ENDED | name_set("event, event type, status, failed, is failure"),
        FAILED | name_set("type, state, outcome, result, flag, record type"),
    ),
    "count": _tiers(f"{_COUNT}, {_FAILURES}"),
    "variant": _VARIANT,
    "severity": _tiers(
        "severity, criticality", "class, failure class, classification, category, score"
    ),
    "end": _tiers(_EXPOSURE),
    # A header is not enough for these. `log.guessing` goes by their cells as well.
    **dict.fromkeys(["entry", "earliest", "suspension_time", "suspension_count", "survivors"], ()),
}
PERIOD = {
    "first": _tiers(
        "from, since, start, start date, first day, watched from, observed from, installed, "
        "install date, in service, in service date, commissioned"
    ),
    "last": _tiers(
        "to, until, end, end date, last day, watched to, watched until, observed to, removed, "
        "retired, out of service"
    ),
}
EXPOSURE = {
    "unit": _UNIT,
    "phase": _PHASE,
    "variant": _VARIANT,
    "exposure": (name_set(f"{_EXPOSURE}, end"), ODOMETER | name_set("{}, duration, {} on test")),
    "start": _tiers("start, start {}, start odometer, initial {}"),
}
TOTALS = {
    "variant": (*_VARIANT, *_UNIT),
    "phase": _PHASE,
    "exposure": _tiers(
        "exposure, total exposure, total {}, {} total, test length", "{}, duration, {} on test"
    ),
    "failures": _tiers(_FAILURES, f"{_COUNT}, failure, events"),
}
MODES = {
    "mode": (*_MODE, name_set("id, name")),
    "failures": TOTALS["failures"],
    "fef": _tiers(
        "fef, fix effect, fix effectiveness, fix effectiveness factor, effectiveness, "
        "effectiveness factor, ef"
    ),
    "fixed_at": _tiers(
        "fixed at, fix at, fix {}, {} of fix, {} at fix, fixed at {}, corrective action {}, {} "
        "of corrective action"
    ),
    "fef_sd": _tiers(
        "fef sd, sd of fef, fef std, fef std dev, fef standard deviation, fef uncertainty"
    ),
    "failures_after": _tiers("failures after, failures after fix, after fix, failures since fix"),
}


@lru_cache(maxsize=4096)
def words(header: str) -> str:
    """'Flight_Hours (h)' is 'flight hours'."""
    text = re.sub(r"[(\[].*?[)\]]", " ", unicodedata.normalize("NFKC", header[:200])) or header
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def spellings(header: str) -> tuple[str, ...]:
    """The header's words, then the same without those such as 'flight' that change nothing."""
    name = words(header)
    return name, " ".join(re.sub(rf"\b({_QUALIFIERS})\b", "", name).split())


def among(header: str, names: frozenset[str]) -> bool:
    return not names.isdisjoint(spellings(header))


def identified(header: str) -> str | None:
    """'mode' for 'Mode ID'."""
    stem, found = _IDENTIFIER.subn("", words(header))
    return stem if found else None


def rank(header: str, tiers: Tiers) -> float | None:
    """Lower is better. A name beats its ID."""
    for place, names in enumerate(tiers):
        if among(header, names):
            return place
        if names.isdisjoint(GAPS) and "time" not in names and identified(header) in names:
            return place + 0.5
    return None


def split_phase(header: str, tiers: Tiers) -> str | None:
    """'DT' for 'DT miles' or 'Miles (DT)', if the rest is one of these names."""
    parts = re.split(r"[\s_()\[\]:,]+|\s-\s|[.-](?=[A-Za-z])", header)
    parts = [part for part in parts if part.strip("-")][:12]
    for size in range(len(parts) - 1, 0, -1):  # the longest name first
        for name, phase in ((parts[-size:], parts[:-size]), (parts[:size], parts[size:])):
            if any(words(" ".join(name)) in names for names in tiers):
                return " ".join(phase)
    return None


@dataclass(frozen=True)
class Vocabulary:
    """The roles that a reader looks for, and the columns that the user has named for them."""

    roles: Mapping[str, Tiers]
    named: Mapping[str, str | bool] = field(default_factory=dict)  # False: use none

    def score(self, cells: Iterable[Cell]) -> int:
        """How many roles a row of headers would fill."""
        headers = [as_text(cell) for cell in cells if cell != ""][:200]
        given = {name.strip().casefold() for name in self.named.values() if isinstance(name, str)}
        known = len(given & {header.casefold() for header in headers})
        known += "time" in self.roles and any(words(header) in DATES for header in headers)
        for role, tiers in self.roles.items():
            by_phase = role in ("exposure", "failures") and len(headers) > 2
            known += any(
                rank(header, tiers) is not None or (by_phase and bool(split_phase(header, tiers)))
                for header in headers
            )
        return known


_UNITS = {
    "hours": r"hours?|hrs?|h",
    "miles": r"miles?|mileage|mi",
    "kilometres": r"kilomet(?:re|er)s?|km",
    "cycles": r"cycles?",
    "days": r"days?",
}


def units_in(texts: Iterable[str]) -> list[str]:
    """The units of exposure that these texts name."""
    named = re.findall(r"[a-z]+", " ".join(texts).lower())
    return [unit for unit, form in _UNITS.items() if any(re.fullmatch(form, one) for one in named)]
