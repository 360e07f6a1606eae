"""Fit a family of variants by one method, or by all three."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from .. import checks
from ..beliefs.belief import Belief
from ..beliefs.text import DISAGREES
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call
from ..errors import InputError
from ..progress_callback import Reporter
from ..records import FailureLog, source_expression
from ..result import Reproducible, Verdict
from ..sampling.chains import Settings, sample
from ..sampling.priors import ModelName, chosen_model
from ..wording import figure
from . import text
from .bayes import BayesianVariants
from .classical import ClassicalVariants
from .data import VariantData
from .fit import VariantsFit
from .model import VariantsModel
from .priors import VariantPriors
from .regression import RegressionVariants, Shape

_LIKELY = 0.8


def fit_variants(
    source: FailureLog | pd.DataFrame,
    *,
    distribution: Literal["exponential", "weibull"] = "exponential",
    method: Literal["bayes", "regression", "classical"] = "bayes",
    shape: Shape = None,
    model: ModelName | None = None,
    priors: Literal["default", "published"] | VariantPriors = "default",
    seed: int = 0,
    min_ess: int = 1000,
    max_draws: int = 40_000,
    threads: int | None = None,
    progress: Reporter | bool | None = None,
) -> VariantsFit:
    """Estimate each variant's MTBF in each phase, such as developmental and operational tests.

    Parameters
    ----------
    source : FailureLog or DataFrame
        Totals, or a log. The Weibull needs a log in which each unit was watched throughout.
    distribution : {"exponential", "weibull"}
        The distribution of the gaps between a unit's failures.
    method : {"bayes", "regression", "classical"}
        "classical" takes each variant and phase alone, and the others combine them.
    shape : float or "varying", optional
        A number fixes the Weibull shape. In a regression it may vary by variant and phase.
    model : {"robust", "published"}, optional
        For the Bayesian method. In the "published" model, a phase shifts every variant's MTBF by
        the same factor. The "robust" one also gives each variant a shift of its own. It is the
        default, except with the published priors.
    priors : {"default", "published"} or VariantPriors
        No unit of exposure affects the default ones.
    seed, min_ess, max_draws, threads, progress : optional
        As in `fit_fleet`.

    Returns
    -------
    VariantsFit
        A `BayesianVariants`, a `RegressionVariants` or a `ClassicalVariants`.

    Examples
    --------
    >>> fit = rw.fit_variants(rw.datasets.stryker_totals())
    >>> fit.belief(variant="ICV").latest_test.failures
    35
    """
    weibull = checks.choice("distribution", distribution, ("exponential", "weibull")) == "weibull"
    checks.choice("method", method, ("bayes", "regression", "classical"))
    settings = Settings(seed=seed, min_ess=min_ess, max_draws=max_draws)
    published = VariantPriors.published(weibull=weibull)
    if isinstance(priors, VariantPriors):
        stated = priors
    else:
        name = checks.choice("priors", priors, ("default", "published"))
        stated = published if name == "published" else VariantPriors()
    form = chosen_model(model, published_priors=stated == published)
    if shape is not None and not weibull:
        raise InputError('is only for distribution="weibull".', "shape")
    if shape is not None and not (
        isinstance(shape, str) and (shape, method) == ("varying", "regression")
    ):
        shape = checks.between("shape", shape, 0.02, 50)
    data = VariantData.of(source)
    keywords: dict[str, object] = {"distribution": distribution, "method": method, "shape": shape}
    if method == "bayes":
        keywords |= {"model": form, "priors": priors, **asdict(settings)}

    def code() -> Expression:
        return call("rw.fit_variants", source_expression(data.source), **keywords)

    shape = shape if weibull else 1.0
    if method == "classical":
        if weibull:
            raise InputError("must be exponential for the classical method.", "distribution")
        return ClassicalVariants(data, code)
    if method == "regression":
        return RegressionVariants(data, code, weibull, shape)
    if not data.counts.any():
        raise InputError(
            "There are no failures to borrow from. The classical method gives lower bounds."
        )
    assert not isinstance(shape, str)
    hierarchy = VariantsModel(data, weibull, shape, stated, form == "robust")
    run = sample(hierarchy, settings, threads, progress)
    return BayesianVariants(data, code, run.diagnostics, hierarchy, run.variables)


@dataclass(frozen=True, repr=False, eq=False)
class VariantComparison(Reproducible):
    """The result of `compare_variants`.

    Attributes
    ----------
    fits : dict of VariantsFit
        Those that could be made, by method.
    problems : dict of str
        Why each other could not.
    requirement, phase, level, options
        As they were given.
    """

    fits: dict[str, VariantsFit]
    problems: dict[str, str]
    requirement: float
    phase: str | None
    level: float
    options: dict[str, Any]

    def __post_init__(self) -> None:
        checks.positive("requirement", self.requirement)
        checks.probability("level", self.level)
        checks.choice("phase", self.shown_phase, self.fits["classical"].phases)

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each method and variant, with the columns of `mtbf` and two more.

        `narrowed` is the share of the classical interval's width that is gone, and `meets` is
        the Bayesian chance that the MTBF meets the requirement.
        """
        parts: list[pd.DataFrame] = []
        for method, fit in self.fits.items():
            whole = fit.mtbf(level=self.level)
            part = whole[whole["phase"] == self.shown_phase].iloc[: len(fit.variants), :8]
            part = part.reset_index(drop=True).assign(method=method, narrowed=np.nan, meets=np.nan)
            if parts:
                classical_width = parts[0]["high"] - parts[0]["low"]
                part["narrowed"] = 1 - (part["high"] - part["low"]) / classical_width
            if method == "bayes":
                part["meets"] = list(self._chances.values())
            parts.append(part)
        return pd.concat(parts, ignore_index=True)

    @cached_property
    def cautions(self) -> tuple[Caution, ...]:
        """Those of the Bayesian fit, and of any likely variant whose own test disagrees."""
        return once(
            (Caution("no-fit", problem) for problem in self.problems.values()),
            self.fits.get("bayes", self.fits["classical"]).cautions,
            (c for v in self._likely for c in self._beliefs[v].cautions if c.code == DISAGREES),
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """Those of each fit."""
        return tuple(dict.fromkeys(note for fit in self.fits.values() for note in fit.notes))

    def expression(self) -> Expression:
        source = source_expression(self.fits["classical"].data.source)
        shown = {"phase": self.phase, "requirement": self.requirement, "level": self.level}
        return call("rw.compare_variants", source, **self.options, **shown)

    @property
    def shown_phase(self) -> str:
        """The phase that the variants are judged in."""
        return self.fits["classical"].phases[-1] if self.phase is None else str(self.phase)

    def _verdict(self, exposure_unit: str) -> Verdict:
        fit, chances = self.fits.get("bayes"), self._chances
        if fit is None:
            return self.fits["classical"].verdict(exposure_unit)._replace(cautions=self.cautions)
        phase = self.shown_phase if len(fit.phases) > 1 else None
        aim = text.goal(self.requirement, phase, exposure_unit)
        if len(chances) == 1:
            headline, groups = text.chance_to(aim, *chances.values()), []
        else:
            headline = text.likely_to(aim, len(self._likely), len(chances))
            groups = text.groups(self._likely, [v for v in chances if chances[v] <= 1 - _LIKELY])
        return Verdict(headline, " ".join(groups + fit.findings()), self.cautions)

    def shown_table(self) -> pd.DataFrame:
        table = self.table.set_index(["variant", "method"])[["mtbf", "low", "high", "meets"]]
        return table.map(lambda x: "–" if np.isnan(x) else figure(x, 3)).reset_index()

    @cached_property
    def _beliefs(self) -> dict[str, Belief]:
        fit = self.fits.get("bayes")
        return (
            {v: fit.belief(variant=v, phase=self.shown_phase) for v in fit.variants} if fit else {}
        )

    @cached_property
    def _chances(self) -> dict[str, float]:
        return {v: float(belief.mtbf.sf(self.requirement)) for v, belief in self._beliefs.items()}

    @property
    def _likely(self) -> list[str]:
        return [variant for variant, chance in self._chances.items() if chance >= _LIKELY]


def compare_variants(
    source: FailureLog | pd.DataFrame,
    *,
    requirement: float,
    phase: str | None = None,
    level: float = 0.95,
    **options: Any,
) -> VariantComparison:
    """Run all three analyses, and say which variants are likely to meet a requirement.

    Parameters
    ----------
    source : FailureLog or DataFrame
        As for `fit_variants`.
    requirement : float
        The MTBF that each variant must have.
    phase : str, optional
        The phase to judge them in. By default, the last.
    level : float, default 0.95
        The level of the intervals.
    **options
        Any keywords of `fit_variants` but `method`.

    Returns
    -------
    VariantComparison

    Examples
    --------
    >>> totals = rw.datasets.stryker_totals()
    >>> comparison = rw.compare_variants(totals, requirement=1000, min_ess=200)
    >>> sorted(comparison.fits)
    ['bayes', 'classical', 'regression']
    """
    if "method" in options:
        raise InputError("is what the comparison varies. Leave it out.", "method")
    fits, problems = {"classical": fit_variants(source, method="classical")}, dict[str, str]()
    for method in ("regression", "bayes"):
        try:
            fits[method] = fit_variants(source, method=method, **options)
        except InputError as error:
            if error.field:  # a bad setting, and not data that this method cannot take
                raise
            problems[method] = text.no_fit(method, error)
    kept = {name: value for name, value in options.items() if name not in ("threads", "progress")}
    return VariantComparison(fits, problems, requirement, phase, level, kept)
