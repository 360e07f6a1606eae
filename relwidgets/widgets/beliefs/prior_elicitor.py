"""Say what is known of the MTBF: from an earlier test, or by judgement."""

from itertools import pairwise
from typing import Any

import traitlets

from ...core.beliefs.belief import Belief
from ...core.beliefs.sources import Judged, Tested
from ...core.errors import InputError
from ...core.wording import amount, chance, failure_count, figure, percent, stated
from ...plots.canvas import with_unit
from ...plots.density import density_content, density_figure
from ..framework.fields import Field, share
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Handle, Plot
from ..framework.table import Table, column

_TEST, _JUDGEMENT = {"source": ["test"]}, {"source": ["judgement"]}
_JUDGED = {"low": "Pessimistic MTBF", "median": "Best-guess MTBF", "high": "Optimistic MTBF"}


def _judgement(name: str, help: str, default: float) -> Field:
    label = f"{_JUDGED[name]} ({{unit}})"
    return Field(
        name,
        label,
        help,
        default,
        slider="log",
        placeholder="no view",
        limits=(1e-9, 1e12),
        when=_JUDGEMENT,
    )


_FIELDS = (
    Field(
        "source",
        "It comes from",
        "Test data is easier to defend than judgement.",
        "test",
        kind="choice",
        options=[("test", "An earlier test"), ("judgement", "Judgement"), ("given", "Code")],
        unlisted=["given"],
    ),
    Field(
        "failures",
        "Earlier failures",
        "Such as those in developmental test (DT).",
        7,
        whole=True,
        when=_TEST,
    ),
    Field(
        "exposure",
        "Earlier test length ({unit})",
        "Added up over all the systems tested.",
        329,
        when=_TEST,
    ),
    share(
        "weight",
        "Weight",
        "Lower it if that test is only partly relevant.",
        1,
        1,
        100,
        limits=(0.01, 100),
        when=_TEST,
    ),
    _judgement("low", "You would be surprised to find it lower.", 30),
    _judgement("median", "As likely too high as too low: the median.", 50),
    _judgement("high", "You would be surprised to find it higher.", 90),
    share(
        "sure",
        "How sure",
        "That it is above the first; likewise below the last.",
        0.9,
        55,
        99,
        limits=(50.1, 99.99),
        when=_JUDGEMENT,
    ),
)


class PriorElicitor(Panel):
    """Builds a `Belief` from test data, or from any two or three judgements of the MTBF.

    Attributes:
        value: The belief. One that the form cannot express is shown as it is.
    """

    value = traitlets.Instance(Belief)

    def __init__(self, value: Belief | None = None, **traits: Any) -> None:
        self._given: Belief | None = None
        self._plot = Plot(density_figure())
        self._plot.observe(self._dragged, "drag")
        self._table = Table(caption="Stated against fitted")
        super().__init__(
            Form("Earlier evidence", _FIELDS),
            [self._plot, self._table],
            {**traits, "value": value},
            title="What the earlier evidence says",
        )

    def _load(self, value: Belief) -> None:
        recipe = value.recipe
        if isinstance(recipe, Tested) and recipe.weight >= 1e-4:
            data = {"failures": recipe.failures, "exposure": recipe.exposure}
            self._write(source="test", weight=recipe.weight, **data)
        elif isinstance(recipe, Judged) and (entries := _entries_for(dict(recipe.quantiles))):
            self._write(source="judgement", **entries)
        else:
            self._given = value
            self._write(source="given")

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        if entries["source"] == "test":
            data = {name: entries[name] for name in ("failures", "exposure", "weight")}
            return {"value": Belief.from_test(**data)}
        if entries["source"] == "given":
            return {"value": self._given}
        judged = _judgements(entries)
        if len(judged) < 2:
            raise InputError("Give at least two of the three MTBFs.")
        for lower, higher in pairwise(judged):
            if entries[higher] <= entries[lower]:
                raise InputError(
                    f"must be above the {_JUDGED[lower][0].lower()}{_JUDGED[lower][1:]} "
                    f"({stated(entries[lower])}), or the two contradict each other.",
                    higher,
                )
        return {"value": Belief.from_mtbf_quantiles(dict(judged.values()))}

    def _draw(self, entries: dict[str, Any]) -> None:
        belief, unit = self.value, self.exposure_unit
        failures, exposure = belief.worth
        worth = f"It is worth {failure_count(failures)} in {amount(exposure, unit, 3)}."
        detail, warning = belief.describe(unit), belief.recipe.cautions
        if isinstance(belief.recipe, Tested):
            if belief.recipe.failures:
                observed = belief.recipe.exposure / belief.recipe.failures
                detail = f"The observed MTBF is {amount(observed, unit, 3)}. {detail}"
            if belief.recipe.floored:
                warning = (belief.notes[0],)
        self._notice.say(worth, detail, warning)

        judged = _judgements(entries)
        self._table.shown = bool(judged)
        if not judged:
            title = "The MTBF, from the earlier evidence alone"
            self._plot.show(density_content(belief, marks={}, exposure_unit=unit, title=title))
            return
        chances, said = zip(*judged.values(), strict=True)
        fitted = belief.mtbf.ppf(chances)
        marks = {"stated": said, "fitted": fitted.tolist()}
        self._plot.show(
            density_content(
                belief, marks=marks, exposure_unit=unit, title="Drag a dot to change a judgement"
            ),
            [Handle(name=name, label=_JUDGED[name], x=entries[name]) for name in judged],
        )
        self._table.columns = [
            column("Chance that it is lower", chances, percent),
            column(with_unit("You said", unit), said, stated),
            column(with_unit("Fitted", unit), fitted, lambda mtbf: figure(mtbf, 3)),
            column("Fitted chance below yours", belief.mtbf.cdf(said), chance),
        ]

    def _dragged(self, change: traitlets.Bunch) -> None:
        name, mtbf = change.new
        self._write(**{name: float(f"{mtbf:.3g}")})
        self._refresh()


def _chances(sure: float) -> dict[str, float]:
    return {"low": round(1 - sure, 15), "median": 0.5, "high": sure}


def _judgements(entries: dict[str, Any]) -> dict[str, tuple[float, float]]:
    """(chance that the MTBF is lower, MTBF) for each that was given."""
    if entries["source"] != "judgement":
        return {}
    chances = _chances(entries["sure"])
    return {name: (chances[name], entries[name]) for name in _JUDGED if entries[name] is not None}


def _entries_for(quantiles: dict[float, float]) -> dict[str, Any] | None:
    """The form's entries for exactly these quantiles, if it can hold them."""
    sure = max(*quantiles, round(1 - min(quantiles), 15))
    chances = _chances(sure)
    entries = {name: quantiles.get(p) for name, p in chances.items()} | {"sure": sure}
    limits = {field.name: field.limits for field in _FIELDS if field.limits}
    fits = all(
        value is None
        or limits[name][0] <= value * (100 if name == "sure" else 1) <= limits[name][1]
        for name, value in entries.items()
    )
    return entries if fits and set(quantiles) <= set(chances.values()) else None
