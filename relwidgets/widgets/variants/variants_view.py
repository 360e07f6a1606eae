"""Three analyses of a family of variants, against a requirement."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.belief import Belief
from ...core.errors import InputError
from ...core.records import FailureLog
from ...core.variants.bayes import BayesianVariants
from ...core.variants.data import VariantData
from ...core.variants.fitting import VariantComparison, compare_variants
from ...core.variants.priors import VariantPriors
from ...core.variants.regression import RegressionVariants
from ...core.wording import chance, figure
from ...plots.canvas import cut, with_unit
from ...plots.forest import forest_figure
from ...plots.variants import METHODS, variants_content, weibull_content, weibull_figure
from ..beliefs import thresholds
from ..framework import inputs, layout, sampling
from ..framework.fields import Role
from ..framework.job import Job
from ..framework.node import NotReady
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.table import Table, column, figures

_OPTIONS = ("distribution", "shape", "priors", "min_ess", "seed")
_CHOSEN: dict[str, Any] = {"form": "chosen", "role": Role.VIEW}


class VariantsView(Panel):
    """Shows `compare_variants` of `source`. Its keywords are traits.

    In a notebook, each fit after the first runs in the background: `wait()` for it.

    Attributes:
        value: The `VariantComparison`.
        variant: The one that `belief` is about. By default, the first.
        belief: Its Bayesian `Belief` in `phase`. Read-only.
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
            defaults = {name: self.trait_defaults(name) for name in _OPTIONS}
            self.update(
                source=value.fits["classical"].data.source,
                **{name: getattr(value, name) for name in ("requirement", "level", "phase")},
                **{name: value.options.get(name, default) for name, default in defaults.items()},
            )

    def _compute(self) -> dict[str, Any]:
        source = self.source
        if source is None:
            raise NotReady("There is no data yet. Give totals, or a failure log.")
        shown = {name: getattr(self, name) for name in ("requirement", "level", "phase")}
        options = {name: getattr(self, name) for name in _OPTIONS}
        if self.distribution != "weibull":
            del options["shape"]
        options["max_draws"] = sampling.most_draws(self.min_ess)
        fitted = self._job.result(
            [source, options],
            lambda tell: compare_variants(source, requirement=1, progress=tell, **options),
        )
        fit = fitted.fits.get("bayes")
        variant = fit and (fit.variants[0] if self.variant is None else self.variant)
        belief = fit and fit.belief(variant=variant, phase=self.phase)
        return {"value": replace(fitted, **shown), "belief": belief}

    def _draw(self) -> None:
        assert self.value is not None
        comparison, unit = self.value, self.exposure_unit
        points: list[str] = []
        fit, regression = comparison.fits.get("bayes"), comparison.fits.get("regression")
        notes = list(comparison.notes)
        self._gaps.shown = False
        if isinstance(fit, BayesianVariants):
            points += fit.borrowed
            notes.append(fit.diagnostics.describe())
            with suppress(InputError):  # totals have no gaps
                self._gaps.show(weibull_content(fit))
                self._gaps.shown = True
            with suppress(InputError):
                notes.append(f"The shift, for a later programme: {fit.degradation().to_code()}")
        if isinstance(regression, RegressionVariants) and self._gaps.shown:
            for name, test in (
                ("the exponential", regression.exponential_test),
                ("one shape for all", regression.constant_shape_test),
            ):
                try:
                    points.append(test().describe())
                except InputError:
                    points.append(f"The data is too thin for a test of {name}.")
        self.notice.say(
            *comparison.verdict(unit), points=points, notes=notes, code=comparison.expression()
        )
        self._forest.show(variants_content(comparison, unit))
        parts = dict(list(comparison.table.groupby("method")))
        alone = parts["classical"]
        columns = [column("Variant", alone["variant"]), column("Failures", alone["failures"])]
        if (bayes := parts.get("bayes")) is not None:
            columns += [
                column("Meets requirement", bayes["meets"], chance),
                figures(with_unit("Median MTBF", unit), bayes["mtbf"]),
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


def _narrowing(share: float) -> str:
    if math.isnan(share):
        return "–"
    return f"{figure(100 * abs(share), 2)}% {'wider' if share < 0 else 'narrower'}"
