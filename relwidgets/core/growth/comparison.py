"""A projection beside the classical models of the same phase."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .. import checks
from ..cautions import Caution
from ..errors import InputError
from ..planning.classical import classical_mtbf
from ..result import Result, Verdict
from ..wording import figure
from . import text
from .classical import projections
from .classical.duane import fit_duane
from .classical.mcf import fit_mean_cumulative
from .classical.tracking import fit_power_law
from .projection.projection import GrowthProjection

CUMULATIVE = "Cumulative, over the test"
AT_END = "Instantaneous, at end of test"
FIXED = "Instantaneous, after all fixes"
MCF = "Mean cumulative function"


@dataclass(frozen=True, repr=False, eq=False)
class GrowthComparison(Result):
    """The result of `compare_growth`, with its arguments.

    Attributes
    ----------
    table : DataFrame
        A row for each estimate: model, quantity, mtbf, low, high and interval_method.
    fits : dict
        The result of each classical model that could be fitted, by name.
    problems : dict
        Why each of the others could not.
    projection : GrowthProjection
        The projection that they are compared with.
    level : float
        The chance that each interval holds, such as 0.8.
    """

    table: pd.DataFrame
    fits: dict[str, Result]
    problems: dict[str, str]
    projection: GrowthProjection
    level: float

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        return self.projection.cautions

    @property
    def notes(self) -> tuple[str, ...]:
        """The problems, and what each model assumes."""
        assumed = [note for fit in self.fits.values() for note in fit.notes]
        return (*self.problems.values(), *dict.fromkeys(assumed))

    def _verdict(self, exposure_unit: str) -> Verdict:
        headline = text.comparison(len(self.fits), len(self.fits) + len(self.problems), self.level)
        return Verdict(headline, "", self.cautions)

    def shown_table(self) -> pd.DataFrame:
        def cell(value: Any) -> str:
            return value if isinstance(value, str) else "" if math.isnan(value) else figure(value)

        return self.table.map(cell)


def compare_growth(projection: GrowthProjection, *, level: float = 0.8) -> GrowthComparison:
    """Fit every classical model to the projection's last phase. One's failure stops no other.

    Parameters
    ----------
    projection : GrowthProjection
        Most of the models need it to have been made from a log.
    level : float, optional
        The chance that each interval holds, such as 0.8.

    Returns
    -------
    GrowthComparison

    Examples
    --------
    >>> log, fixes = rw.datasets.simulated_growth_test()
    >>> comparison = rw.compare_growth(rw.project_growth(log, fixes=fixes))
    >>> round(comparison.fits["Crow-AMSAA"].mtbf)
    43
    """
    phase = checks.instance("projection", projection, GrowthProjection).phase
    level = checks.probability("level", level)
    fits: dict[str, Result] = {}
    problems: dict[str, str] = {}
    rows: list[tuple[object, ...]] = []

    def fit(name: str, model: Callable[[], Any]) -> Any:
        try:
            fits[name] = model()
        except InputError as error:
            problems[name] = str(error)
        return fits.get(name)

    def point(name: str, quantity: str, mtbf: float) -> None:
        rows.append((name, quantity, mtbf, math.nan, math.nan, "none"))

    count, mtbf = int(phase.table.failures.sum()), projection.belief.mtbf
    rows.append(("Bayesian, median", FIXED, mtbf.median(), *mtbf.interval(level), "credible"))
    for name, model in (
        ("AMSAA-Crow", projections.fit_amsaa_crow),
        ("Crow Extended", projections.fit_crow_extended),
        ("AMPM", projections.fit_ampm),
    ):
        if projected := fit(name, lambda: model(phase)):  # noqa: B023
            point(name, FIXED, projected.projected_mtbf)
    if crow := fit("Crow-AMSAA", lambda: fit_power_law(phase.timed("Crow-AMSAA"), level)):
        rows.append(("Crow-AMSAA", AT_END, crow.mtbf, *crow.interval, crow.interval_method))
    if line := fit("Duane", lambda: fit_duane(phase.timed("Duane's plot"))):
        point("Duane", AT_END, line.mtbf)
        point("Duane", CUMULATIVE, line.cumulative_mtbf)
    name = "Exposure over failures"
    plain = fit(name, lambda: classical_mtbf(failures=count, exposure=phase.exposure, level=level))
    rows.append((name, CUMULATIVE, plain.mtbf, *plain.interval, "chi-square limits"))
    fit(MCF, lambda: fit_mean_cumulative(phase.timed(f"The {MCF.lower()}"), level, "auto"))
    columns = ["model", "quantity", "mtbf", "low", "high", "interval_method"]
    return GrowthComparison(pd.DataFrame(rows, columns=columns), fits, problems, projection, level)
