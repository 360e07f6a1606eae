"""Fit a family of variants by one method, or by all three."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from .. import checks
from ..cautions import Caution, once
from ..code import Expression, Name, call
from ..errors import InputError
from ..progress_callback import Reporter
from ..records import FailureLog, code_of
from ..result import Reproducible, Verdict
from ..sampling.chains import Settings, sample
from ..wording import chance, figure, listing, stated
from .bayes import BayesianVariants, VariantsModel
from .data import VariantData
from .fit import ClassicalVariants, VariantsFit
from .priors import VariantPriors
from .regression import RegressionVariants, Shape

_LIKELY = 0.8


def fit_variants(
    source: FailureLog | pd.DataFrame,
    *,
    distribution: Literal["exponential", "weibull"] = "exponential",
    method: Literal["bayes", "regression", "classical"] = "bayes",
    shape: Shape = None,
    priors: Literal["default", "published"] | VariantPriors = "default",
    seed: int = 0,
    min_ess: int = 1000,
    max_draws: int = 40_000,
    threads: int | None = None,
    progress: Reporter | bool | None = None,
) -> VariantsFit:
    """Each variant's MTBF in each phase, such as DT and OT.

    Args:
        source: Totals; or a log, which the Weibull needs.
        distribution: Of the gaps between a unit's failures.
        method: "classical" takes each variant and phase alone; the others combine them.
        shape: A number fixes the Weibull shape. In a regression it may be "varying".
        priors: "default", which no unit affects; "published"; or a `VariantPriors`.
        seed, min_ess, max_draws, threads, progress: As in `fit_fleet`.
    """
    weibull = checks.choice("distribution", distribution, ("exponential", "weibull")) == "weibull"
    checks.choice("method", method, ("bayes", "regression", "classical"))
    settings = Settings(seed=seed, min_ess=min_ess, max_draws=max_draws)
    if not isinstance(priors, VariantPriors):
        checks.choice("priors", priors, ("default", "published"))
    if shape is not None and not weibull:
        raise InputError('is only for distribution="weibull".', "shape")
    if shape is not None and not (
        isinstance(shape, str) and (shape, method) == ("varying", "regression")
    ):
        shape = checks.between("shape", shape, 0.02, 50)
    data, given = VariantData.of(source), shape

    def code() -> Expression:
        words = {"distribution": distribution, "method": method, "shape": given, "priors": priors}
        return call("rw.fit_variants", Name(code_of(data.source)), **words, **asdict(settings))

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
    named = {"default": VariantPriors(), "published": VariantPriors.published(weibull=weibull)}
    model = VariantsModel(
        data, weibull, shape, named[priors] if isinstance(priors, str) else priors
    )
    _ = model.prepared  # once, before the threads want it
    run = sample(model, settings, threads, progress)
    return BayesianVariants(data, code, run.diagnostics, model, run.variables)


@dataclass(frozen=True, repr=False, eq=False)
class VariantComparison(Reproducible):
    """The result of `compare_variants`.

    Attributes:
        fits: Those that could be made, by method.
        problems: Why each other could not.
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
                part["narrowed"] = 1 - (part["high"] - part["low"]) / (
                    parts[0]["high"] - parts[0]["low"]
                )
            if method == "bayes":
                beliefs = (fit.belief(variant=v, phase=self.shown_phase) for v in fit.variants)
                part["meets"] = [belief.mtbf.sf(self.requirement) for belief in beliefs]
            parts.append(part)
        return pd.concat(parts, ignore_index=True)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust this result."""
        problems = (Caution("no-fit", problem) for problem in self.problems.values())
        return once(problems, self.fits.get("bayes", self.fits["classical"]).cautions)

    @property
    def notes(self) -> tuple[str, ...]:
        """Those of each fit."""
        return tuple(dict.fromkeys(note for fit in self.fits.values() for note in fit.notes))

    def expression(self) -> Expression:
        source = Name(code_of(self.fits["classical"].data.source))
        given = self.options | {"phase": self.phase}
        return call(
            "rw.compare_variants", source, **given, requirement=self.requirement, level=self.level
        )

    @property
    def shown_phase(self) -> str:
        return self.fits["classical"].phases[-1] if self.phase is None else str(self.phase)

    def verdict(self, exposure_unit: str = "") -> Verdict:
        fit = self.fits.get("bayes")
        if fit is None:
            return self.fits["classical"].verdict(exposure_unit)._replace(cautions=self.cautions)
        meets = self.table[self.table["method"] == "bayes"].set_index("variant")["meets"]
        goal = f"meet {stated(self.requirement, exposure_unit)}" + f" in {self.shown_phase}" * (
            len(fit.phases) > 1
        )
        likely, unlikely = meets.index[meets >= _LIKELY], meets.index[meets <= 1 - _LIKELY]
        if len(meets) == 1:
            headline, detail = (
                f"The chance that the MTBF will {goal} is {chance(meets.iloc[0])}.",
                [],
            )
        else:
            verb = "is" if len(likely) == 1 else "are"
            headline = f"{len(likely)} of {len(meets)} variants {verb} likely to {goal}."
            groups = ("Likely (80% or more)", likely), ("Unlikely (20% or less)", unlikely)
            detail = [f"{word}: {listing(names)}." for word, names in groups if len(names)]
        return Verdict(headline, " ".join(detail + fit._findings(exposure_unit)), self.cautions)

    def shown_table(self) -> pd.DataFrame:
        table = self.table.set_index(["variant", "method"])[["mtbf", "low", "high", "meets"]]
        return table.map(lambda x: "–" if np.isnan(x) else figure(x, 3)).reset_index()


def compare_variants(
    source: FailureLog | pd.DataFrame,
    *,
    requirement: float,
    phase: str | None = None,
    level: float = 0.95,
    **options: Any,
) -> VariantComparison:
    """All three analyses against a requirement. `options` are `fit_variants`'s."""
    if "method" in options:
        raise InputError("is what the comparison varies. Leave it out.", "method")
    fits, problems = {"classical": fit_variants(source, method="classical")}, {}
    methods: dict[Literal["regression", "bayes"], str] = {
        "regression": "regression",
        "bayes": "Bayesian fit",
    }
    for method, name in methods.items():
        try:
            fits[method] = fit_variants(source, method=method, **options)
        except InputError as error:
            if error.field:  # a bad setting, and not data that this method cannot take
                raise
            problems[method] = f"There is no {name}. {error}"
    kept = {name: value for name, value in options.items() if name not in ("threads", "progress")}
    return VariantComparison(fits, dict(problems.items()), requirement, phase, level, kept)
