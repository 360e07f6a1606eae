"""A log of failures, with the exposure in which they came."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from . import checks
from .errors import InputError
from .kernels.compiled import Floats
from .result import Result
from .wording import amount, counted, named, quoted

_MOST_ROWS_SHOWN = 30
_TOTALS = ["variant", "phase", "exposure", "failures"]


@dataclass(frozen=True, repr=False, eq=False)
class FailureLog(Result):
    """The result of `read_log`. Labels are text, and rows are in their natural order.

    Attributes:
        failures: unit, phase, mode, time; and variant and severity where the source has them.
            The time is the unit's exposure since the start of the phase.
        exposure: unit, phase, exposure; and variant. A unit with no failures is here too.
        early_ends: unit, phase, mode, exposure, for each mode that was watched for less than
            its unit's exposure.
        phases: The phases, in order.
        notes: How the source was read, and what was odd in it.
        interval_ends: For grouped data, each unit and phase's intervals. Otherwise empty.
    """

    failures: pd.DataFrame
    exposure: pd.DataFrame
    early_ends: pd.DataFrame
    phases: tuple[str, ...]
    notes: tuple[str, ...]
    interval_ends: Mapping[tuple[str, str], tuple[float, ...]] = field(default_factory=dict)
    _origin: str = field(default="", init=False)  # short code for an example; a copy has none

    @property
    def units(self) -> tuple[str, ...]:
        """The units, in order."""
        return tuple(self.exposure["unit"].unique())

    @property
    def modes(self) -> tuple[str, ...]:
        """The modes that failed, most frequent first."""
        return tuple(self.failures["mode"].value_counts().index)

    def of_phase(self, phase: object) -> "FailureLog":
        """The log of one phase alone."""
        name = str(phase)
        if name not in self.phases:
            raise InputError(f"must be one of {named(self.phases)}; got {quoted(name)}.", "phase")
        failures, exposure, early_ends = (
            table[table["phase"] == name].reset_index(drop=True)
            for table in (self.failures, self.exposure, self.early_ends)
        )
        intervals = {key: ends for key, ends in self.interval_ends.items() if key[1] == name}
        return FailureLog(failures, exposure, early_ends, (name,), self.notes, intervals)

    def totals(self) -> pd.DataFrame:
        """variant, phase, exposure, failures: as `read_totals` gives them."""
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
        return totals.sort_values(keys, key=lambda c: c.map(order[str(c.name)]), ignore_index=True)

    def to_table(self) -> pd.DataFrame:
        """The plain log, with an `event` column, which `read_log` reads back."""
        parts = [
            self.failures.assign(event="failure"),
            self.early_ends.rename(columns={"exposure": "time"}).assign(event="end"),
            self.exposure.rename(columns={"exposure": "time"}).assign(event="end"),
        ]
        table = pd.concat(parts, ignore_index=True)
        if "variant" in table:
            table["variant"] = table.groupby("unit")["variant"].transform("last")
        return table.fillna("")

    def to_code(self) -> str:
        """Python that gives the same log, after `import relwidgets as rw`."""
        if self._origin:
            return self._origin
        text = self.to_table().to_csv(index=False, lineterminator="\n")
        code = f'rw.read_log({text!r}, times="cumulative", decimal=".")'
        if self.interval_ends:  # which the plain log cannot hold
            code += f".grouped({dict(self.interval_ends)!r})"
        return code

    def grouped(self, interval_ends: Mapping[tuple[str, str], tuple[float, ...]]) -> "FailureLog":
        """The same log, with each time standing for the interval that ends there."""
        return replace(self, interval_ends=dict(interval_ends))

    def describe(self, exposure_unit: str = "") -> str:
        """How much the log holds."""
        total = amount(self.exposure["exposure"].sum(), exposure_unit, 6)
        return (
            f"{counted(len(self.failures), 'failure')} in {counted(len(self.modes), 'mode')}, on "
            f"{counted(len(self.units), 'unit')} over {counted(len(self.phases), 'phase')}, "
            f"in a total exposure of {total}."
        )

    def shown_table(self) -> pd.DataFrame | None:
        totals = self.totals()
        totals["exposure"] = [amount(exposure, "", 6) for exposure in totals["exposure"]]
        return totals if len(totals) <= _MOST_ROWS_SHOWN else None


def code_of(source: FailureLog | pd.DataFrame) -> str:
    """Python that gives a log, or totals."""
    if isinstance(source, FailureLog):
        return source.to_code()
    text = source[_TOTALS].to_csv(index=False, lineterminator="\n")
    return f'rw.read_totals({text!r}, decimal=".")'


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
