"""Three analyses of a family of variants, against a requirement."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from ...core.beliefs.belief import Belief
from ...core.beliefs.text import DISAGREES
from ...core.caching import cached_property
from ...core.cautions import once
from ...core.errors import InputError
from ...core.glance import glance
from ...core.records import FailureLog
from ...core.variants.bayes import BayesianVariants
from ...core.variants.data import VariantData
from ...core.variants.fitting import VariantComparison, compare_variants
from ...core.variants.life_text import REJECTED
from ...core.variants.priors import VariantPriors
from ...core.variants.regression import RegressionVariants
from ...core.wording import chance, figure, percent
from ...plots.canvas import cut, with_unit
from ...plots.forest import forest_figure
from ...plots.variants import METHODS, variants_content, weibull_content, weibull_figure
from .. import sampling
from ..beliefs import thresholds
from ..framework import inputs
from ..framework.fields import Field, Role
from ..framework.part import NotReady, Part
from ..framework.view import Editor, Figure, Listing, Message, Prompt, View, column, figures

_OPTIONS = ("distribution", "shape", "model", "priors", "min_ess", "seed")
_CHOSEN: dict[str, Any] = {"form": "chosen", "role": Role.VIEW}


class VariantsPart(Part):
    FORM_TITLE = "The analysis"

    value = inputs.output(VariantComparison, settable=True)
    belief = inputs.output(Belief)
    source = inputs.given(FailureLog | pd.DataFrame, fact="totals.source", edits=True)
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

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        if self.source is not None:
            with suppress(InputError):  # which the fit will report
                data = VariantData.of(self.source)
                first = f"First: {cut(data.variants[0], 12)}"
                fields["variant"] = sampling.with_labels(
                    self, fields["variant"], first, data.variants
                )
                fields["phase"] = sampling.with_labels(
                    self, fields["phase"], "The last", data.phases
                )
        return fields

    @classmethod
    def load(cls, edit: Editor, name: str, value: VariantComparison | None) -> None:
        if value is not None:
            defaults = {name: getattr(cls, name).field.start for name in _OPTIONS}
            if isinstance(fit := value.fits.get("bayes"), BayesianVariants):
                defaults["model"] = "robust" if fit.model.robust else "published"
            edit.set(
                source=value.fits["classical"].data.source,
                **{name: getattr(value, name) for name in ("requirement", "level", "phase")},
                **{name: value.options.get(name) or default for name, default in defaults.items()},
            )

    def compute(self) -> dict[str, Any]:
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
        fitted = self.run(
            [source, options],
            lambda tell: compare_variants(source, requirement=1, progress=tell, **options),
        )
        fit = fitted.fits.get("bayes")
        variant = fit and (fit.variants[0] if self.variant is None else self.variant)
        belief = fit and fit.belief(variant=variant, phase=self.phase)
        return {"value": replace(fitted, **shown), "belief": belief, "model": model}

    @cached_property
    def gaps(self) -> Figure | None:
        if isinstance(fit := self.value.fits.get("bayes"), BayesianVariants):
            with suppress(InputError):  # totals have no gaps
                return Figure(weibull_figure, weibull_content(fit))
        return None

    def findings(self) -> list[str]:
        fit, regression = (self.value.fits.get(name) for name in ("bayes", "regression"))
        points = list(fit.borrowed) if isinstance(fit, BayesianVariants) else []
        if isinstance(regression, RegressionVariants):
            points += _tests(regression, with_gaps=self.gaps is not None)
        return points

    def forest(self) -> Figure:
        variants = self.value.table["variant"].nunique()
        return Figure(
            forest_figure, variants_content(self.value, self.exposure_unit), 90 + 30 * variants
        )

    def show(self) -> View:
        comparison, fit = self.value, self.value.fits.get("bayes")
        notes, offers = list(comparison.notes), list[Prompt]()
        if isinstance(fit, BayesianVariants):
            notes.append(fit.diagnostics.describe())
            with suppress(InputError):
                notes.append(f"The shift, for a later programme: {fit.degradation().describe()}")
            if not fit.model.robust and min(fit.data.counts.shape) > 1:
                assumption = "a phase changes every variant's MTBF by the same factor"
                offers.append(sampling.offer_robust(assumption, self.priors))
        answer = glance(comparison, self.exposure_unit)
        chosen = self.belief.cautions if self.belief else ()
        cautions = once(answer.cautions, (one for one in chosen if one.code == DISAGREES))
        message = Message.at_a_glance(
            replace(answer, cautions=cautions),
            points=self.findings(),
            prompts=offers,
            notes=notes,
            code=comparison.expression(),
        )
        return View(message, forest=self.forest(), table=self.table(), gaps=self.gaps)

    def table(self) -> Listing:
        comparison = self.value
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
        columns.append(figures("Classical 80% lower bound", alone["lower_80"]))
        level = percent(comparison.level)
        title = f"Each variant in phase {comparison.shown_phase}, with {level} intervals"
        return Listing(title, columns, comparison.table)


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
