"""A log of failures, with the exposure in which they came."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from . import checks
from .cautions import Caution, once
from .code import Expression, Name, call
from .errors import InputError
from .kernels.compiled import Floats
from .log_checks import (
    AMONG_OTHERS,
    RateCheck,
    Statistic,
    compare_units,
    trend_chance,
    trend_of_log,
    wear_out,
)
from .result import Reproducible, Verdict
from .wording import amount, counted, likeness, named, quoted

_MOST_ROWS_SHOWN = 30
_TOTALS = ["variant", "phase", "exposure", "failures"]
_SERIES = ["unit", "phase"]
_OVERSTATED = Caution(
    "exposure-overstated",
    "Some units are only known to have failed before an inspection. These totals count them as "
    "working until that inspection, so the exposure and the MTBF are too high. Fit a Weibull "
    "regression to the log instead.",
)


class Provenance(NamedTuple):
    """The file from which an app took its data. Pasted text has no `file_name`."""

    file_name: str
    checksum: str  # SHA-256, in hexadecimal

    @property
    def title(self) -> str:
        return quoted(self.file_name) if self.file_name else "the pasted text"


def _no_windows() -> pd.DataFrame:
    labels, ages = pd.Series(dtype="str"), pd.Series(dtype=float)
    return pd.DataFrame({"unit": labels, "phase": labels, "start": ages, "end": ages})


@dataclass(frozen=True, repr=False, eq=False)
class FailureLog(Reproducible):
    """The result of `read_log`. Labels are text, and rows are in their natural order.

    Attributes
    ----------
    failures : DataFrame
        The columns unit, phase, mode and time; and variant and severity where the source has
        them. The time is the unit's age: how long it has run since the start of the phase,
        watched or not. With censored lives there is also a column earliest. Where that is not
        NaN, the failure is only known to have come after `earliest` and by `time`.
    exposure : DataFrame
        The columns unit, phase and exposure; and variant. Exposure counts only what was watched.
        A unit with no failures is here too.
    early_ends : DataFrame
        The columns unit, phase, mode and exposure, for each mode that was watched for less than
        its unit's exposure.
    phases : tuple of str
        The phases, in order.
    notes : tuple of str
        How the source was read, and what was odd in it.
    interval_ends : mapping
        For grouped data, the ends of each unit and phase's intervals. Otherwise empty.
    windows : DataFrame
        The columns unit, phase, start and end: the ages between which each unit was watched.
        It is empty if every unit was watched from age 0 without a break.
    cautions : tuple of Caution
        The reader's doubts. Every result that is made from the log repeats them.
    provenance : tuple of str, or None
        The name and the SHA-256 checksum of the file, if the log was uploaded to an app.
    """

    failures: pd.DataFrame
    exposure: pd.DataFrame
    early_ends: pd.DataFrame
    phases: tuple[str, ...]
    notes: tuple[str, ...]
    interval_ends: Mapping[tuple[str, str], tuple[float, ...]] = field(default_factory=dict)
    windows: pd.DataFrame = field(default_factory=_no_windows)
    cautions: tuple[Caution, ...] = ()
    provenance: Provenance | None = None
    _origin: str = field(default="", init=False)  # short code for an example; a copy has none

    @property
    def units(self) -> tuple[str, ...]:
        """The units, in order."""
        return tuple(self.exposure["unit"].unique())

    @property
    def modes(self) -> tuple[str, ...]:
        """The modes that failed, most frequent first."""
        return tuple(self.failures["mode"].value_counts().index)

    @property
    def has_windows(self) -> bool:
        """Whether any unit entered late, or went unwatched for a while."""
        return not self.windows.empty

    @property
    def has_censored_lives(self) -> bool:
        """Whether any failure is only known to lie between two times."""
        return "earliest" in self.failures and bool(self.failures["earliest"].notna().any())

    @property
    def _has_alike_names(self) -> bool:
        return any(
            len({likeness(name) for name in names}) < len(names)
            for names in (
                self.units,
                self.modes,
                self.phases,
                set(self.exposure.get("variant", ())),
            )
        )

    def watched(self) -> pd.DataFrame:
        """Return the ages between which each unit was watched, for any log.

        Returns
        -------
        DataFrame
            The columns unit, phase, start and end, in order. A unit's windows do not overlap,
            and their lengths add up to its exposure.
        """
        if self.has_windows:
            return self.windows.copy()
        return self.exposure[_SERIES].assign(start=0.0, end=self.exposure["exposure"])

    def without_unwatched(self) -> "FailureLog":
        """Return the log with the unwatched stretches cut out of each unit's clock.

        Returns
        -------
        FailureLog
            A log with no windows, and the same failures and exposure. Ages are lost, so it suits
            only a model whose failure rate is constant within a phase.
        """
        if not self.has_windows:
            return self
        windows = self.watched()
        lengths = windows["end"] - windows["start"]
        windows["skipped"] = (
            windows["end"] - lengths.groupby([windows[k] for k in _SERIES]).cumsum()
        )
        by_time = self.failures[[*_SERIES, "time"]].sort_values("time")
        found = pd.merge_asof(
            by_time.astype(dict.fromkeys(_SERIES, object)),
            windows.astype(dict.fromkeys(_SERIES, object)).sort_values("end"),
            left_on="time",
            right_on="end",
            by=_SERIES,
            direction="forward",
        )
        skipped = found["skipped"].set_axis(by_time.index)
        limits = self.failures[_SERIES].join(self.exposure.set_index(_SERIES), on=_SERIES)
        failures = self.failures.copy()
        for name in {"time", "earliest"} & set(failures):
            failures[name] = (failures[name] - skipped).clip(0, limits["exposure"])
        return replace(self, failures=failures, windows=_no_windows())

    def with_cautions(self, *cautions: Caution) -> "FailureLog":
        """Return the same log with more cautions.

        Parameters
        ----------
        *cautions : Caution
            Reasons to distrust the log, which every result made from it will repeat.

        Returns
        -------
        FailureLog
        """
        added = [checks.instance("cautions", caution, Caution) for caution in cautions]
        return replace(self, cautions=once(self.cautions, added))

    def of_phase(self, phase: object) -> "FailureLog":
        """Return the log of one phase alone.

        Parameters
        ----------
        phase : str
            One of `phases`.

        Returns
        -------
        FailureLog
        """
        name = str(phase)
        if name not in self.phases:
            raise InputError(f"must be one of {named(self.phases)}; got {quoted(name)}.", "phase")
        failures, exposure, early_ends, windows = (
            table[table["phase"] == name].reset_index(drop=True)
            for table in (self.failures, self.exposure, self.early_ends, self.windows)
        )
        intervals = {key: ends for key, ends in self.interval_ends.items() if key[1] == name}
        if not windows["start"].any():
            windows = _no_windows()
        return FailureLog(
            failures, exposure, early_ends, (name,), self.notes, intervals, windows, self.cautions
        )

    def check_rate(self) -> RateCheck:
        """Test for wear-out, and for units that differ, within each phase.

        A model that takes the failure rate as constant does this itself, and gives a caution.

        Returns
        -------
        RateCheck

        Examples
        --------
        >>> late = "time,event\\n70,failure\\n85,failure\\n96,failure\\n100,end\\n"
        >>> rw.read_log(late).check_rate().wears_out
        True
        """
        units = compare_units(self.failures, self.exposure)
        return RateCheck(trend_chance([trend_of(self)]), *units, self.cautions)

    def totals(self) -> pd.DataFrame:
        """Add up the log, as `read_totals` would give it.

        Returns
        -------
        DataFrame
            The columns variant, phase, exposure and failures. The log's cautions, and those of
            `check_rate`, are in `.attrs["cautions"]`.
        """
        keys = ["variant", "phase"]
        exposure, failures = (
            table if "variant" in table else table.assign(variant="all")
            for table in (self.exposure, self.failures)
        )
        totals = exposure.groupby(keys, sort=False)[["exposure"]].sum()
        totals["failures"] = failures.groupby(keys).size().reindex(totals.index, fill_value=0)
        totals = totals.reset_index()
        variants = list(totals["variant"].unique())
        order = {"variant": variants.index, "phase": self.phases.index}
        totals = totals.sort_values(
            keys, key=lambda c: c.map(order[str(c.name)]), ignore_index=True
        )
        overstated = [_OVERSTATED] if self.has_censored_lives else []
        totals.attrs["cautions"] = once(self.check_rate().cautions, overstated)
        return totals

    def to_table(self) -> pd.DataFrame:
        """Return the plain log, which `read_log` reads back.

        Returns
        -------
        DataFrame
            The columns of `failures`, and event, which is "failure" or "end". With watched
            windows there are "start" rows too; read those back with `times="ages"`.
        """
        watched = self.watched()
        if "variant" in self.exposure:
            watched = watched.merge(self.exposure[[*_SERIES, "variant"]], on=_SERIES)
        parts = [
            self.failures.assign(event="failure"),
            self.early_ends.rename(columns={"exposure": "time"}).assign(event="end"),
            self.windows[_SERIES].assign(time=self.windows["start"], event="start"),
            watched.drop(columns="start").rename(columns={"end": "time"}).assign(event="end"),
        ]
        table = pd.concat(parts, ignore_index=True)
        if "variant" in table:
            table["variant"] = table.groupby("unit")["variant"].transform("last")
        if "earliest" in table:
            table["earliest"] = table["earliest"].fillna(table["time"])
        return table.fillna("")

    def expression(self) -> Expression:
        """Return the call that makes the same log, with its cautions."""
        if self._origin:
            return Name(self._origin)
        code = call(
            "rw.read_log",
            self.to_table().to_csv(index=False, lineterminator="\n"),
            time="time" if self._has_one_time_each else None,
            times="ages" if self.has_windows else "cumulative",
            earliest="earliest" if self.has_censored_lives else None,
            phases=list(self.phases) if len(self.phases) > 1 else None,
            spellings="different" if self._has_alike_names else None,
            decimal=".",
        )
        if self.interval_ends:  # which the plain log cannot hold
            code = code.method("grouped", self.interval_ends)
        if self.cautions:
            cautions = (call("rw.Caution", one.code, one.text) for one in self.cautions)
            code = code.method("with_cautions", *cautions)
        return code

    @property
    def _has_one_time_each(self) -> bool:
        """Whether no unit ran on after a failure, as with lives, which makes the reader ask."""
        ends = self.failures[[*_SERIES, "time"]].merge(self.watched(), on=_SERIES)
        return bool(len(ends) and (ends["time"] >= ends["end"]).all())

    def grouped(self, interval_ends: Mapping[tuple[str, str], tuple[float, ...]]) -> "FailureLog":
        """Return the same log, with each time standing for the interval that ends there.

        Parameters
        ----------
        interval_ends : mapping
            The ends of the intervals, for each (unit, phase).

        Returns
        -------
        FailureLog
        """
        return replace(self, interval_ends=dict(interval_ends))

    def _verdict(self, exposure_unit: str) -> Verdict:
        total = amount(self.exposure["exposure"].sum(), exposure_unit, 6)
        headline = (
            f"{counted(len(self.failures), 'failure')} in {counted(len(self.modes), 'mode')}, on "
            f"{counted(len(self.units), 'unit')} over {counted(len(self.phases), 'phase')}, "
            f"in a total exposure of {total}."
        )
        return Verdict(headline, "", self.cautions)

    def shown_table(self) -> pd.DataFrame | None:
        totals = self.totals()
        totals["exposure"] = [amount(exposure, "", 6) for exposure in totals["exposure"]]
        return totals if len(totals) <= _MOST_ROWS_SHOWN else None


def one_phase(log: FailureLog, phase: object) -> FailureLog:
    """Return the log of the phase that is named, or of its only phase."""
    if phase is None and len(log.phases) > 1:
        raise InputError(f"is needed, since the log has several: {named(log.phases)}.", "phase")
    return log.of_phase(log.phases[0] if phase is None else phase)


def trend_of(log: FailureLog) -> Statistic:
    """Return what the failures' times say of a trend. Censored lives have no times."""
    if log.has_censored_lives:
        return Statistic()
    log = log.without_unwatched()
    return trend_of_log(log.failures, log.exposure, log.early_ends, log.interval_ends)


def trend_cautions(*sources: object) -> tuple[Caution, ...]:
    """Return a fitted model's caution, if the logs among `sources` together show wear-out."""
    found = [trend_of(source) for source in sources if isinstance(source, FailureLog)]
    return wear_out(trend_chance(found), AMONG_OTHERS)


def cautions_of(source: object) -> tuple[Caution, ...]:
    """Return the reader's doubts about a log or a table. Anything else has none."""
    if isinstance(source, FailureLog):
        return source.cautions
    if isinstance(source, pd.DataFrame):
        return tuple(source.attrs.get("cautions", ()))
    return ()


def notes_of(source: FailureLog | pd.DataFrame) -> tuple[str, ...]:
    """Return how a log or a table was read."""
    return tuple(source.notes if isinstance(source, FailureLog) else source.attrs.get("notes", ()))


def provenance_of(source: FailureLog | pd.DataFrame | None) -> Provenance | None:
    if isinstance(source, pd.DataFrame):
        return source.attrs.get("provenance")
    return source.provenance if source else None


def with_provenance(
    source: FailureLog | pd.DataFrame, provenance: Provenance | None
) -> FailureLog | pd.DataFrame:
    if isinstance(source, FailureLog):
        return replace(source, provenance=provenance)
    table = source.copy()
    table.attrs["provenance"] = provenance
    return table


def refuse_unusable(
    source: object, model: str, *, uses_windows: bool = False, uses_censored_lives: bool = False
) -> None:
    """Refuse a log that holds what a model would get wrong. `model` begins the sentence."""
    if not isinstance(source, FailureLog):
        return
    if source.has_censored_lives and not uses_censored_lives:
        raise InputError(
            f"{model} cannot use left- or interval-censored lives: some of this log's failures "
            "are only known to lie between two times. Weibull regression can use them."
        )
    if source.has_windows and not uses_windows:
        late = source.windows.loc[source.windows["start"] > 0, "unit"].unique()
        raise InputError(
            f"{model} cannot use late entry or watched windows, and this log has them for unit "
            f"{named(late)}. Totals, the mean cumulative function, Crow-AMSAA, the fleet model "
            "and Weibull regression can use them."
        )


def source_expression(source: FailureLog | pd.DataFrame) -> Expression:
    """Return the call that makes a log, or totals."""
    if isinstance(source, FailureLog):
        return source.expression()
    text = source[_TOTALS].to_csv(index=False, lineterminator="\n")
    return call("rw.read_totals", text, decimal=".", sort=False)


def crossed(
    name: str, totals: pd.DataFrame, phases: tuple[str, ...] = ()
) -> tuple[tuple[str, ...], tuple[str, ...], Floats, Floats]:
    """The variants and the phases, and the failures and the exposures by both.

    A phase goes as late as the variants' own orders put it, so one that lacks DT may come first.
    """
    if not isinstance(totals, pd.DataFrame) or not set(_TOTALS) <= set(totals):
        raise InputError("must come from read_log or read_totals.", name)
    table = totals.astype({"variant": str, "phase": str})
    places = table.groupby("variant").cumcount().groupby(table["phase"], sort=False).max()
    variants = tuple(table["variant"].unique())
    phases = phases or tuple(places.sort_values(kind="stable").index)
    at = tuple(
        pd.Index(labels).get_indexer(pd.Index(table[column]))
        for column, labels in (("variant", variants), ("phase", phases))
    )
    counts, exposures = np.zeros((2, len(variants), len(phases)))
    np.add.at(exposures, at, checks.positives("exposure", table["exposure"], or_zero=True))
    np.add.at(counts, at, checks.counts("failures", table["failures"]))
    return variants, phases, counts, exposures
