"""What is known of the MTBF: from earlier tests, or by judgement."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

from ...core.beliefs.belief import Belief
from ...core.beliefs.reliability import AnyBelief
from ...core.beliefs.scales import MTBF
from ...core.beliefs.sources import Judged, Tested
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.wording import amount, chance, failure_count, figure, literal, percent, stated
from ...io.kinds import Data
from ...io.study.entries import Origin
from ...plots.canvas import with_unit
from ...plots.density import density_content, density_figure
from ..facts import Listed
from ..framework import inputs
from ..framework.fields import Role
from ..framework.part import NotReady
from ..framework.tables import Values
from ..framework.view import Editor, Figure, Handle, Listing, Message, Prompt, View, column, setting
from ..growth.offers import doubt_prompts
from .sources.boxes import ExpertRow, TestRow
from .sources.evidence import SEVERAL, SourcesPart, source_tables
from .sources.units import UNITS_TABLE, UnitsOnTest, units_that_differ
from .thresholds import ASKING

_TEST: dict[str, Any] = {"when": {"source": ["test"]}, "role": Role.EVIDENCE}
_JUDGEMENT = {"source": ["judgement"]}
_JUDGED = {"low": "Pessimistic MTBF", "median": "Best-guess MTBF", "high": "Optimistic MTBF"}
_MTBF_LIMITS, _SURE_LIMITS = (1e-9, 1e12), (50.1, 99.99)
_TABLES = source_tables(ASKING[MTBF])
_TEST_ROW = TestRow(_TABLES["tests"], {name: name for name in ("failures", "exposure", "weight")})
_EXPERT_ROW = ExpertRow(_TABLES["experts"], {name: name for name in (*_JUDGED, "sure")})


def _judgement(name: str, help: str, example: float) -> Any:
    return inputs.amount(
        _JUDGED[name],
        help,
        example=example,
        slider="log",
        placeholder="no view",
        limits=_MTBF_LIMITS,
        role=Role.EVIDENCE,
        when=_JUDGEMENT,
        home=_EXPERT_ROW,
    )


class PriorPart(SourcesPart):
    FORM_TITLE = "Earlier evidence"
    TITLE = "What the earlier evidence says"
    ASKING, ROWS = ASKING[MTBF], (_TEST_ROW, _EXPERT_ROW)

    value = inputs.output(Belief, settable=True)
    tests, experts = _TABLES["tests"], _TABLES["experts"]
    units = UNITS_TABLE
    source = inputs.choice(
        "It comes from",
        "Test data is easier to defend than judgement.",
        {
            "test": "An earlier test",
            "judgement": "Judgement",
            **SEVERAL,
            "units": "Units that differ",
        },
        holds=(Belief,),
    )
    failures = inputs.whole(
        "Earlier failures",
        "Such as those in developmental test (DT).",
        example=7,
        home=_TEST_ROW,
        **_TEST,
    )
    exposure = inputs.amount(
        "Earlier test length",
        "Added up over all the systems tested.",
        example=329,
        home=_TEST_ROW,
        **_TEST,
    )
    weight = inputs.percent(
        "Weight",
        "The share of that test to count. A lower weight is not always more cautious.",
        (1, 100),
        default=1,
        limits=(0.01, 100),
        when=_TEST["when"],
        folded=True,
        placeholder="100",
        home=_TEST_ROW,
    )
    new_units = inputs.whole(
        "New units on test",
        "How many will share the coming test. With more of them, it can be shorter.",
        default=1,
        limits=(1, 1e6),
        when={"source": ["units"]},
        home=UnitsOnTest(),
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
        home=_EXPERT_ROW,
    )

    @classmethod
    def load(cls, edit: Editor, name: str, value: Belief | None) -> None:
        recipe = value and value.recipe
        if isinstance(recipe, Tested) and recipe.weight >= 1e-4:
            data = {"failures": recipe.failures, "exposure": recipe.exposure}
            edit.set(source="test", weight=recipe.weight, **data)
        elif isinstance(recipe, Judged) and (entries := _entries_for(dict(recipe.quantiles))):
            edit.set(source="judgement", **entries)
        elif value is not None:
            edit.set(source=value)

    def faults(self, table: str, values: Values) -> Iterable[Fault]:
        return () if table == "units" else super().faults(table, values)

    def listed(self) -> Iterator[Listed]:
        """A test that is the units' total counts through them."""
        values = self.tables["units"].values
        failures, length = (sum(filter(None, values[name])) for name in ("failures", "exposure"))
        total = self._says({"failures": literal(failures), "exposure": literal(length)})
        for one in super().listed():
            yield one._replace(counted=one.counted or (self.uses("units") and one.says == total))

    def left_out(self) -> Iterator[Prompt]:
        yield from super().left_out()
        if self.tables["units"].used and not self.uses("units"):
            yield Prompt(
                "Each unit's own result is not counted, so the units are taken to be alike.",
                {"Allow for units that differ": setting(source="units")},
            )

    def add_rows(self, edit: Editor, texts: Mapping[str, list[str]], data: Data | None) -> int:
        """If a log's units differ, their results are kept, so that the page can offer them."""
        if not self.tables["units"].used and (units := units_that_differ(data)) is not None:
            edit.counting_as(Origin.USER).write("units", units)
        return super().add_rows(edit, texts, data)

    def page_cautions(self) -> Iterable[Caution]:
        return self.tables["units"].cells.doubts if self.uses("units") else ()

    def _by_unit(self) -> Belief:
        cells = self.tables["units"].read()
        if len(cells["failures"]) < 2:
            raise NotReady(f"List two units or more in “{UNITS_TABLE.title}”.")
        try:
            belief = Belief.from_units(failures=cells["failures"], exposure=cells["exposure"])
        except InputError as error:
            raise InputError(error.about("The units' failures")) from None
        return belief.on_units(self.new_units)

    def single(self) -> AnyBelief:
        if isinstance(self.source, Belief):
            return self.source
        if self.source == "test":
            weight = self.weight or 1.0
            return Belief.from_test(failures=self.failures, exposure=self.exposure, weight=weight)
        if self.source == "units":
            return self._by_unit()
        judged = self._judgements()
        if len(judged) < 2:
            raise NotReady("Give at least two of the three MTBFs.")
        for lower, higher in pairwise(judged):
            if judged[higher][1] <= judged[lower][1]:
                raise InputError(
                    f"must be above the {_JUDGED[lower][0].lower()}{_JUDGED[lower][1:]} "
                    "(" + stated(judged[lower][1]) + "), or the two contradict each other.",
                    higher,
                )
        return Belief.from_mtbf_quantiles(dict(judged.values()))

    def show(self) -> View:
        if self.evidence:
            return self.show_sources(self.evidence)
        belief, exposure_unit, judged = self.value, self.exposure_unit, self._judgements()
        failures, exposure = belief.worth
        worth = f"It is worth {failure_count(failures)} in {amount(exposure, exposure_unit, 3)}."
        detail = belief.verdict(exposure_unit).headline
        if isinstance(belief.recipe, Tested):
            if belief.recipe.failures:
                observed = belief.recipe.exposure / belief.recipe.failures
                detail = f"The observed MTBF is {amount(observed, exposure_unit, 3)}. {detail}"
            if belief.recipe.floored:
                detail = f"{detail} {belief.notes[0]}"
        if not judged:
            title = "The MTBF, from the earlier evidence alone"
            content = density_content(belief, marks={}, exposure_unit=exposure_unit, title=title)
            prompts = doubt_prompts(self, "units") if self.uses("units") else []
            message = Message(worth, detail, belief.cautions, prompts=prompts)
            return View(message, plot=Figure(density_figure, content))
        chances, said = zip(*judged.values(), strict=True)
        fitted = belief.mtbf.ppf(chances)
        marks = {"stated": said, "fitted": fitted.tolist()}
        title = "Drag a dot to change a judgement"
        content = density_content(belief, marks=marks, exposure_unit=exposure_unit, title=title)
        handles = [Handle(name=name, label=_JUDGED[name], x=judged[name][1]) for name in judged]
        columns = [
            column("Chance that it is lower", chances, percent),
            column(with_unit("You said", exposure_unit), said, stated),
            column(with_unit("Fitted", exposure_unit), fitted, lambda mtbf: figure(mtbf, 3)),
            column("Fitted chance below yours", belief.mtbf.cdf(said), chance),
        ]
        return View(
            Message(worth, f"{detail} {self.feedback(belief)}", belief.cautions),
            plot=Figure(density_figure, content, handles=handles),
            table=Listing("Stated against fitted", columns),
        )

    def _judgements(self) -> dict[str, tuple[float, float]]:
        """Return (chance that the MTBF is lower, MTBF) for each that was given."""
        if self.source != "judgement":
            return {}
        pairs = {name: (p, getattr(self, name)) for name, p in _chances(self.sure).items()}
        return {name: pair for name, pair in pairs.items() if pair[1] is not None}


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
