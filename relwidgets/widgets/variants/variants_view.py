"""Three analyses of a family of variants, against a requirement."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.beliefs.text import DISAGREES
from ...core.cautions import once
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.variants.bayes import BayesianVariants
from ...core.variants.data import VariantData
from ...core.variants.fitting import VariantComparison, compare_variants
from ...core.variants.life_text import REJECTED
from ...core.variants.priors import VariantPriors
from ...core.variants.regression import RegressionVariants
from ...core.wording import chance, figure
from ...plots.canvas import cut, with_unit
from ...plots.forest import forest_figure
from ...plots.variants import METHODS, variants_content, weibull_content, weibull_figure
from ..beliefs import thresholds
from ..framework import inputs, layout, sampling
from ..framework.elements.notice import Prompt
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table, column, figures
from ..framework.fields import Role
from ..framework.job import Job
from ..framework.node import NotReady
from ..framework.panel import Panel

_OPTIONS = ("distribution", "shape", "model", "priors", "min_ess", "seed")
_CHOSEN: dict[str, Any] = {"form": "chosen", "role": Role.VIEW}


class VariantsView(Panel):
    """Shows the three analyses of a family of variants, against a requirement.

    In a notebook, each fit after the first runs in the background: `wait()` for it.

    Parameters
    ----------
    source : FailureLog or DataFrame, optional
        A log, or totals.
    **traits
        `requirement`, `phase`, `level`, `distribution`, `shape`, `model`, `priors`, `min_ess` and
        `seed`, as in `compare_variants`; and `variant`, which is by default the first.

    Attributes
    ----------
    value : VariantComparison
        The three analyses.
    belief : Belief
        The Bayesian belief about `variant` in `phase`. Read-only.
    """

    _FORM_TITLE = "The analysis"

    value = traitlets.Instance(VariantComparison, allow_none=True)
    belief = traitlets.Instance(Belief, allow_none=True, read_only=True)
    source = traitlets.Union(
        [traitlets.Instance(FailureLog), traitlets.Instance(pd.DataFrame)],
        allow_none=True,
        default_value=None,
    )
    requirement = thresholds.requirement(1000)
    level = inputs.percent(
        "Level of the intervals", "They are two-sided.", (50, 99), default=0.95, role=Role.VIEW
    )
    distribution = inputs.choice(
        "Gaps between failures are",
        "The Weibull needs a log with each failure's time.",
        {"exponential": "Exponential", "weibull": "Weibull"},
    )
    shape = inputs.number(
        "Fixed shape",
        "For data too thin to show it.",
        placeholder="estimate",
        when={"distribution": ["weibull"]},
    )
    model = sampling.model("The robust Bayesian model lets each variant change in its own way.")
    priors = sampling.priors(VariantPriors)
    min_ess = sampling.min_ess()
    seed = sampling.seed()
    variant = inputs.label_menu(
        "Variant to test next", "For the test plan.", "The first", **_CHOSEN
    )
    phase = inputs.label_menu("Phase", "To report, and to plan from.", "The last", **_CHOSEN)

    def __init__(self, source: FailureLog | pd.DataFrame | None = None, **traits: Any) -> None:
        self._job: Job[VariantComparison] = self._new_job("The fit")
        self.chosen = self.forms["chosen"]
        self._forest, self._gaps = Plot(forest_figure), Plot(weibull_figure)
        self._table = Table(
            lambda: self.value.table if self.value else pd.DataFrame(),
            caption="The Bayesian results, beside the others",
            file_name="variants.csv",
        )
        super().__init__([self._forest, self._table, self._gaps], {"source": source, **traits})
        self.show_alone(layout.split((self.controls, self.chosen), self.results))

    def _received(self, name: str, value: Any) -> None:
        if name == "source" and value is not None:
            with suppress(InputError):  # which the fit will report
                data = VariantData.of(value)
                self.offer_labels("variant", f"First: {cut(data.variants[0], 12)}", data.variants)
                self.offer_labels("phase", "The last", data.phases)
        super()._received(name, value)

    def _load(self, value: VariantComparison | None) -> None:
        if value is not None:
            defaults: dict[str, Any] = {name: self.trait_defaults(name) for name in _OPTIONS}
            if isinstance(fit := value.fits.get("bayes"), BayesianVariants):
                defaults["model"] = "robust" if fit.model.robust else "published"
            self.update(
                source=value.fits["classical"].data.source,
                **{name: getattr(value, name) for name in ("requirement", "level", "phase")},
                **{name: value.options.get(name) or default for name, default in defaults.items()},
            )

    def _compute(self) -> dict[str, Any]:
        source = self.source
        if source is None:
            raise NotReady("There is no data yet. Give totals, or a failure log.")
        shown = {name: getattr(self, name) for name in ("requirement", "level", "phase")}
        options = {name: getattr(self, name) for name in _OPTIONS}
        if self.distribution != "weibull":
            del options["shape"]
        papers = VariantPriors.published(weibull=self.distribution == "weibull")
        model = sampling.model_in_use(self, published_priors=self.priors in ("published", papers))
        options["model"] = model
        options["max_draws"] = sampling.most_draws(self.min_ess)
        fitted = self._job.result(
            [source, options],
            lambda tell: compare_variants(source, requirement=1, progress=tell, **options),
        )
        fit = fitted.fits.get("bayes")
        variant = fit and (fit.variants[0] if self.variant is None else self.variant)
        belief = fit and fit.belief(variant=variant, phase=self.phase)
        return {"value": replace(fitted, **shown), "belief": belief, "model": model}

    def _draw(self) -> None:
        assert self.value is not None
        comparison = self.value
        fit, regression = comparison.fits.get("bayes"), comparison.fits.get("regression")
        notes, points, offers = list(comparison.notes), list[str](), list[Prompt]()
        self._gaps.shown = False
        if isinstance(fit, BayesianVariants):
            points += fit.borrowed
            notes.append(fit.diagnostics.describe())
            with suppress(InputError):  # totals have no gaps
                self._gaps.show(weibull_content(fit))
                self._gaps.shown = True
            with suppress(InputError):
                notes.append(f"The shift, for a later programme: {fit.degradation().to_code()}")
            if not fit.model.robust and min(fit.data.counts.shape) > 1:
                assumption = "a phase changes every variant's MTBF by the same factor"
                offers.append(sampling.offer_robust(assumption, self._use_robust))
        if isinstance(regression, RegressionVariants):
            points += _tests(regression, with_gaps=self._gaps.shown)
        headline, detail, cautions = comparison.verdict(self.exposure_unit)
        chosen = self.belief.cautions if self.belief else ()
        self.notice.say(
            headline,
            detail,
            once(cautions, (one for one in chosen if one.code == DISAGREES)),
            points=points,
            prompts=offers,
            notes=notes,
            code=comparison.expression(),
        )
        self._forest.show(variants_content(comparison, self.exposure_unit))
        self._fill_table(comparison)

    def _use_robust(self) -> None:
        self._type_in(
            model="robust", priors="default" if self.priors == "published" else self.priors
        )

    def _fill_table(self, comparison: VariantComparison) -> None:
        parts = dict(list(comparison.table.groupby("method")))
        alone = parts["classical"]
        columns = [column("Variant", alone["variant"]), column("Failures", alone["failures"])]
        if (bayes := parts.get("bayes")) is not None:
            columns += [
                column("Meets requirement", bayes["meets"], chance),
                figures(with_unit("Median MTBF", self.exposure_unit), bayes["mtbf"]),
                figures("Lower limit", bayes["low"]),
                figures("Upper limit", bayes["high"]),
                column("Against classical", bayes["narrowed"], _narrowing),
            ]
        columns += [
            figures(f"{METHODS[m]} MTBF", parts[m]["mtbf"])
            for m in ("regression", "classical")
            if m in parts
        ]
        self._table.columns = [*columns, figures("Classical 80% lower bound", alone["lower_80"])]


_ONE_STANDS_OUT = " That test takes the variants together. Taken singly, one of them stands out."


def _tests(regression: RegressionVariants, *, with_gaps: bool) -> list[str]:
    """Return what the data says about each of the regression's assumptions."""
    said = []
    with suppress(InputError):  # one variant, or one phase
        shift = regression.common_shift_test()
        one_only = regression.shift_cautions and shift.p_value >= REJECTED
        said.append(shift.describe() + (_ONE_STANDS_OUT if one_only else ""))
    of_gaps = {
        "the exponential": regression.exponential_test,
        "one shape for all": regression.constant_shape_test,
    }
    for name, test in of_gaps.items() if with_gaps else ():
        try:
            said.append(test().describe())
        except InputError:
            said.append(f"The data is too thin for a test of {name}.")
    return said


def _narrowing(share: float) -> str:
    if math.isnan(share):
        return "–"
    if abs(share) < 0.01:
        return "about as wide"
    return f"{figure(100 * abs(share), 2)}% {'wider' if share < 0 else 'narrower'}"
