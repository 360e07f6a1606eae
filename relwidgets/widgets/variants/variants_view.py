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
from ...core.variants.regression import RegressionVariants
from ...core.wording import chance, figure
from ...plots.canvas import cut, with_unit
from ...plots.forest import forest_figure
from ...plots.variants import METHODS, variants_content, weibull_content, weibull_figure
from ..framework.fields import THRESHOLDS, Field, choice, menu_of, share
from ..framework.form import Form
from ..framework.job import Job
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..framework.sampler_fields import PRIORS, SAMPLER, most_draws
from ..framework.table import Table, column, figures

_WEIBULL = {"distribution": ["weibull"]}
_FIELDS = (
    replace(THRESHOLDS[0], default=1000),
    share("level", "Level of the intervals", "Two-sided.", 0.95, 50, 99),
    choice(
        "distribution",
        "Gaps between failures are",
        "The Weibull needs a log with each failure's time.",
        exponential="Exponential",
        weibull="Weibull",
    ),
    Field(
        "shape",
        "Fixed shape",
        "For data too thin to show it.",
        None,
        placeholder="estimate",
        when=_WEIBULL,
    ),
    PRIORS,
    *SAMPLER,
)


def _menus(variants: tuple[str, ...] = (), phases: tuple[str, ...] = ()) -> list[Field]:
    first = f"First: {cut(variants[0], 12)}" if variants else "The first"
    return [
        menu_of("variant", "Variant to test next", "For the test plan.", first, variants),
        menu_of("phase", "Phase", "To report, and to plan from.", "The last", phases),
    ]


class VariantsView(Panel):
    """Shows `compare_variants` of `source`. Its keywords are traits.

    In a notebook, each fit after the first runs in the background: `wait()` for it.

    Attributes:
        value: The `VariantComparison`.
        variant: The one that `belief` is about. By default, the first.
        belief: Its Bayesian `Belief` in `phase`. Read-only.
    """

    _INPUTS = ("source",)

    value = traitlets.Instance(VariantComparison, allow_none=True)
    belief = traitlets.Instance(Belief, allow_none=True, read_only=True)
    source = traitlets.Union(
        [traitlets.Instance(FailureLog), traitlets.Instance(pd.DataFrame)],
        allow_none=True,
        default_value=None,
    )
    requirement = traitlets.CFloat(1000)
    level = traitlets.CFloat(0.95)
    distribution = traitlets.Unicode("exponential")
    shape = traitlets.CFloat(None, allow_none=True)
    priors = traitlets.Any("default")
    min_ess = traitlets.Int(1000)
    seed = traitlets.Int(0)
    variant = traitlets.CUnicode(None, allow_none=True)
    phase = traitlets.CUnicode(None, allow_none=True)

    def __init__(self, source: FailureLog | pd.DataFrame | None = None, **traits: Any) -> None:
        self._job: Job[VariantComparison] = Job("The fit", self._refresh)
        self._given: object = "given"
        self.chosen = Form("", _menus())
        self._forest, self._gaps = Plot(forest_figure()), Plot(weibull_figure())
        self._table = Table(
            lambda: self.value.table if self.value else pd.DataFrame(),
            caption="The Bayesian results, beside the others",
            file_name="variants.csv",
        )
        super().__init__(
            Form("The analysis", _FIELDS),
            [self._job.view, self._forest, self._table, self._gaps],
            {"source": source, **traits},
            other_forms=[self.chosen],
        )
        self.children[0].children[0].children += (self.chosen,)
        self._job.background = True

    def wait(self) -> None:
        """Return when `value` is current, or `problem` says why not."""
        self._job.wait()

    def _changed(self, change: traitlets.Bunch) -> None:
        if change.name == "source" and change.new is not None:
            with suppress(InputError):  # which the fit will report
                data = VariantData.of(change.new)
                self.chosen.define(_menus(data.variants, data.phases), self.chosen.entries)
        super()._changed(change)

    def _write(self, **entries: Any) -> None:
        if not isinstance(entries.get("priors", ""), str):
            self._given, entries["priors"] = entries["priors"], "given"
        super()._write(**entries)

    def _load(self, value: VariantComparison | None) -> None:
        if value is not None:
            options: dict[str, Any] = {
                "distribution": "exponential",
                "shape": None,
                "priors": "default",
            }
            options |= {"seed": 0, "min_ess": 1000} | value.options
            self.update(
                source=value.fits["classical"].data.source,
                **{name: getattr(value, name) for name in ("requirement", "level", "phase")},
                **{name: given for name, given in options.items() if self.has_trait(name)},
            )

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        source = self.source
        if source is None:
            raise InputError("There is no data. Give totals, or a log.")
        if entries["priors"] == "given":
            entries["priors"] = self._given
        shown = {name: entries[name] for name in ("requirement", "level", "phase")}
        options = {
            name: given for name, given in entries.items() if name not in {*shown, "variant"}
        }
        options["max_draws"] = most_draws(options["min_ess"])
        fitted = self._job.result(
            [source, options],
            lambda tell: compare_variants(source, requirement=1, progress=tell, **options),
        )
        fit = fitted.fits.get("bayes")
        variant = fit and (fit.variants[0] if entries["variant"] is None else entries["variant"])
        belief = fit and fit.belief(variant=variant, phase=entries["phase"])
        return {"value": replace(fitted, **shown), "belief": belief}

    def _draw(self, entries: dict[str, Any]) -> None:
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
        self._notice.say(
            *comparison.verdict(unit), points=points, notes=notes, code=comparison.to_code()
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
