"""Say what is known of the MTBF: from earlier tests, or by judgement."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.beliefs.sources import Judged, Tested
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.wording import amount, chance, failure_count, figure, named, percent, stated
from ...plots.canvas import with_unit
from ...plots.density import density_content, density_figure
from ..framework import inputs
from ..framework.elements.plot import Handle, Plot
from ..framework.elements.table import Table, column
from ..framework.fields import Role
from ..framework.node import NotReady
from ..framework.origins import Basis
from .sources.panel import SEVERAL, SourcesPanel

_TEST: dict[str, Any] = {"when": {"source": ["test"]}, "role": Role.EVIDENCE}
_JUDGEMENT = {"source": ["judgement"]}
_JUDGED = {"low": "Pessimistic MTBF", "median": "Best-guess MTBF", "high": "Optimistic MTBF"}
_MTBF_LIMITS, _SURE_LIMITS = (1e-9, 1e12), (50.1, 99.99)


def _judgement(name: str, help: str, example: float) -> inputs.Input:
    return inputs.amount(
        _JUDGED[name],
        help,
        example=example,
        slider="log",
        placeholder="no view",
        limits=_MTBF_LIMITS,
        role=Role.EVIDENCE,
        when=_JUDGEMENT,
    )


class PriorElicitor(SourcesPanel):
    """Builds a `Belief` from one earlier test or several, and from one judgement or several.

    Parameters
    ----------
    value : Belief, optional
        The belief to start on. One that the form cannot express is shown as it is.
    **traits
        The first values of any of the attributes.

    Attributes
    ----------
    value : Belief
        The belief.
    source : {"test", "judgement", "tests", "experts"}
        Where it comes from. The last two use the tables in `grids`, named "tests" and "experts".
    evidence : Evidence or None
        For those two, what `combine_evidence` gives. Read-only.
    followed_by : {"nothing", "tests"}
        Whether the experts' pool is then updated with the table of tests.
    figures : {"quartiles", "tertiles", "deciles", "twentieths"}
        What the experts' low and high figures are.
    failures, exposure, weight
        For one test, the arguments of `Belief.from_test`.
    low, median, high, sure
        For one judgement, any two or all three MTBFs. `sure` is the chance that the MTBF is above
        `low`, and likewise below `high`.

    Examples
    --------
    >>> from relwidgets.widgets import PriorElicitor
    >>> prior = PriorElicitor(source="tests")
    >>> tests = {"failures": [9, 12], "exposure": [6000, 18_500], "weight": [0.5, 1]}
    >>> prior.grids["tests"].write(tests)
    >>> round(prior.value.mtbf.median(), 1)
    1329.7
    """

    _FORM_TITLE = "Earlier evidence"
    _TITLE = "What the earlier evidence says"

    value = traitlets.Instance(Belief, allow_none=True)
    source = inputs.choice(
        "It comes from",
        "Test data is easier to defend than judgement.",
        {"test": "An earlier test", "judgement": "Judgement", **SEVERAL},
        holds=(Belief,),
    )
    failures = inputs.whole(
        "Earlier failures", "Such as those in developmental test (DT).", example=7, **_TEST
    )
    exposure = inputs.amount(
        "Earlier test length", "Added up over all the systems tested.", example=329, **_TEST
    )
    weight = inputs.percent(
        "Weight",
        "The share of that test to count. A lower weight is not always more cautious.",
        (1, 100),
        default=1,
        limits=(0.01, 100),
        when=_TEST["when"],
        folded=True,
    )
    low = _judgement("low", "You would be surprised to find it lower.", 30)
    median = _judgement("median", "As likely too high as too low: the median.", 50)
    high = _judgement("high", "You would be surprised to find it higher.", 90)
    sure = inputs.percent(
        "How sure",
        "How sure are you that the MTBF is above your pessimistic figure? The same applies to "
        "its being below your optimistic one.",
        (55, 99),
        default=0.9,
        limits=_SURE_LIMITS,
        when=_JUDGEMENT,
    )

    def __init__(self, value: Belief | None = None, **traits: Any) -> None:
        self._study: tuple[Belief, str, Sequence[str]] | None = None
        self._plot, self._table = Plot(density_figure), Table(caption="Stated against fitted")
        self._plot.observe(self._dragged, "drag")
        super().__init__([self._plot, self._table], {**traits, "value": value})

    def use_study(
        self, belief: Belief, label: str, exposure_unit: str, examples: Sequence[str]
    ) -> None:
        """Take another study's belief. `examples` are its inputs that were still an example's."""
        self._study = belief, exposure_unit, examples
        self.redeclare("source", code_label=label)
        self.source = belief

    def bases(self) -> list[Basis]:
        held = isinstance(self.source, Belief)  # then the choice itself is the evidence
        return [replace(one, role=Role.EVIDENCE) if held else one for one in super().bases()]

    def _page_cautions(self) -> list[Caution]:
        if self._study is None or self._study[0] is not self.source:
            return []
        _, unit, examples = self._study
        cautions = []
        if examples:
            text = (
                f"In the study used as evidence, {named(examples)} came from a worked example. "
                "Replace that in its own app, save it, and use it here again."
            )
            cautions.append(Caution("example-in-study", text))
        if unit and unit != self.exposure_unit:
            text = f"The study used as evidence is in {unit}. No number is converted: check “Unit”."
            cautions.append(Caution("other-unit", text))
        return cautions

    def _load(self, value: Belief | None) -> None:
        recipe = value and value.recipe
        if isinstance(recipe, Tested) and recipe.weight >= 1e-4:
            data = {"failures": recipe.failures, "exposure": recipe.exposure}
            self.update(source="test", weight=recipe.weight, **data)
        elif isinstance(recipe, Judged) and (entries := _entries_for(dict(recipe.quantiles))):
            self.update(source="judgement", **entries)
        elif value is not None:
            self.redeclare("source", code_label="As set in code")
            self.source = value

    def _read(self) -> list[InputError]:
        errors = super()._read()
        self._plot.shown, self._table.shown = not self._several, self.source == "judgement"
        return errors

    def _compute(self) -> dict[str, Any]:
        return self._combined() if self._several else {"value": self._single(), "evidence": None}

    def _single(self) -> Belief:
        if isinstance(self.source, Belief):
            return self.source
        if self.source == "test":
            data = {"failures": self.failures, "exposure": self.exposure, "weight": self.weight}
            return Belief.from_test(**data)
        judged = self._judgements()
        if len(judged) < 2:
            raise NotReady("Give at least two of the three MTBFs.")
        for lower, higher in pairwise(judged):
            if judged[higher][1] <= judged[lower][1]:
                raise InputError(
                    f"must be above the {_JUDGED[lower][0].lower()}{_JUDGED[lower][1:]} "
                    f"({stated(judged[lower][1])}), or the two contradict each other.",
                    higher,
                )
        return Belief.from_mtbf_quantiles(dict(judged.values()))

    def _draw(self) -> None:
        if self.evidence:
            self._draw_sources(self.evidence)
            return
        belief, exposure_unit, judged = self.value, self.exposure_unit, self._judgements()
        assert belief is not None
        failures, exposure = belief.worth
        worth = f"It is worth {failure_count(failures)} in {amount(exposure, exposure_unit, 3)}."
        detail = belief.verdict(exposure_unit).headline
        if isinstance(belief.recipe, Tested):
            if belief.recipe.failures:
                observed = belief.recipe.exposure / belief.recipe.failures
                detail = f"The observed MTBF is {amount(observed, exposure_unit, 3)}. {detail}"
            if belief.recipe.floored:
                detail = f"{detail} {belief.notes[0]}"
        if judged:
            detail = f"{detail} {self._feedback(belief)}"
        self.notice.say(worth, detail, belief.cautions)

        if not judged:
            title = "The MTBF, from the earlier evidence alone"
            self._plot.show(
                density_content(belief, marks={}, exposure_unit=exposure_unit, title=title)
            )
            return
        chances, said = zip(*judged.values(), strict=True)
        fitted = belief.mtbf.ppf(chances)
        marks = {"stated": said, "fitted": fitted.tolist()}
        self._plot.show(
            density_content(
                belief,
                marks=marks,
                exposure_unit=exposure_unit,
                title="Drag a dot to change a judgement",
            ),
            [Handle(name=name, label=_JUDGED[name], x=judged[name][1]) for name in judged],
        )
        self._table.columns = [
            column("Chance that it is lower", chances, percent),
            column(with_unit("You said", exposure_unit), said, stated),
            column(with_unit("Fitted", exposure_unit), fitted, lambda mtbf: figure(mtbf, 3)),
            column("Fitted chance below yours", belief.mtbf.cdf(said), chance),
        ]

    def _judgements(self) -> dict[str, tuple[float, float]]:
        """Return (chance that the MTBF is lower, MTBF) for each that was given."""
        if self.source != "judgement":
            return {}
        pairs = {name: (p, getattr(self, name)) for name, p in _chances(self.sure).items()}
        return {name: pair for name, pair in pairs.items() if pair[1] is not None}

    def _dragged(self, change: traitlets.Bunch) -> None:
        name, mtbf = change.new
        self._type_in(**{name: float(f"{mtbf:.3g}")})


def _chances(sure: float) -> dict[str, float]:
    return {"low": round(1 - sure, 15), "median": 0.5, "high": sure}


def _entries_for(quantiles: dict[float, float]) -> dict[str, Any] | None:
    """Return the form's values for exactly these quantiles, if it can hold them."""
    sure = max(*quantiles, round(1 - min(quantiles), 15))
    chances = _chances(sure)
    fits = (
        set(quantiles) <= set(chances.values())
        and _SURE_LIMITS[0] <= 100 * sure <= _SURE_LIMITS[1]
        and all(_MTBF_LIMITS[0] <= mtbf <= _MTBF_LIMITS[1] for mtbf in quantiles.values())
    )
    return (
        {name: quantiles.get(p) for name, p in chances.items()} | {"sure": sure} if fits else None
    )
