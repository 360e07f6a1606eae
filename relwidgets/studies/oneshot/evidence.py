"""What is known about a one-shot system: from a growth test, earlier tests, or judgement."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ...core.beliefs.reliability import AnyBelief, ReliabilityBelief
from ...core.beliefs.scales import RELIABILITY
from ...core.errors import InputError
from ...core.glance import glance
from ...core.growth.table import Fault
from ...core.growth.text import before_fixes
from ...core.oneshot.modes import faults
from ...core.oneshot.prior import OneShotPrior
from ...core.oneshot.projection import OneShotProjection, project_one_shot
from ...core.wording import counted
from ...io.study.entries import Entry, Origin, UserFile
from ...plots.density import density_content, density_figure
from ..beliefs.sources.boxes import ExpertRow, TestRow
from ..beliefs.sources.evidence import (
    BOARD,
    BOARD_HIGH,
    BOARD_LOW,
    CHECK,
    CHECK_LABEL,
    SourcesPart,
    source_tables,
)
from ..beliefs.thresholds import ASKING, NEAR_ONE
from ..facts import Listed
from ..framework import inputs
from ..framework.example_cells import any_own
from ..framework.fields import Role
from ..framework.part import NotReady, Part
from ..framework.scope import Scope
from ..framework.tables import Values
from ..framework.view import Editor, Figure, Message, Prompt, View
from ..growth import offers
from ..growth.modes import MODES_TABLE, HasModes, mode_table
from ..growth.offers import doubt_prompts

_GROWTH, _TEST, _JUDGED = ({"source": [name]} for name in ("growth", "test", "judgement"))
_STATED = _GROWTH | {"method": ["stated"]}
_TABLES = source_tables(ASKING[RELIABILITY])


class _TrialsRow(TestRow):
    """The box for the trials is the test's only while a test is chosen. Else it is the growth's."""

    def shared(self, name: str) -> bool:
        return name == "trials"

    def get(self, scope: Scope, name: str) -> Entry | None:
        return super().get(scope, name) if self._in_row(scope, name) else scope.own(name)

    def put(self, scope: Scope, name: str, entry: Entry) -> None:
        growths, from_code = scope.own(name), entry.origin is Origin.CODE
        if self._in_row(scope, name) or (from_code and self.place(scope) is not None):
            super().put(scope, name, entry)
        if self.shared(name):  # code sets one trait, whichever of the two it then chooses
            typed_for_test = self._in_row(scope, name) and entry.origin is Origin.USER
            scope.put(scope.key(name), growths if typed_for_test else entry)

    def _in_row(self, scope: Scope, name: str) -> bool:
        source = scope.own("source")
        return not self.shared(name) or (source is not None and source.text == self.source)


_TEST_ROW = _TrialsRow(_TABLES["tests"], {"failures": "failures", "trials": "exposure"})
_EXPERT_ROW = ExpertRow(_TABLES["experts"], {"low": "low", "high": "high"}, {"sure": "95"})


def _reliability(label: str, help: str, example: float, when: object, **more: Any) -> Any:
    options: dict[str, Any] = {"limits": NEAR_ONE, "role": Role.EVIDENCE, "when": when, **more}
    return inputs.percent(label, help, (30, 99), example=example, **options)


class OneShotPart(SourcesPart, HasModes):
    FORM_TITLE = "The earlier evidence"
    ASKING, ROWS = ASKING[RELIABILITY], (_TEST_ROW, _EXPERT_ROW)

    value = inputs.output(ReliabilityBelief, settable=True)
    projection = inputs.output(OneShotProjection)
    exposure_unit = replace(Part.exposure_unit, default="trials")
    tests, experts = _TABLES["tests"], _TABLES["experts"]
    modes = replace(MODES_TABLE, optional_label="Failures after a fix, and uncertain FEFs")
    source = inputs.choice(
        "The evidence is",
        "A growth test gives credit for fixes.",
        {
            "test": "An earlier test, as it stands",
            "growth": "A growth test, with fixes",
            "judgement": "An expert's judgement",
            "tests": "Several tests",
            "experts": "Experts, with chips or figures",
        },
        example="growth",
        holds=(ReliabilityBelief,),
    )
    trials = inputs.whole(
        "Trials",
        "Added up over all the systems.",
        example=50,
        role=Role.EVIDENCE,
        when={"source": ["growth", "test"]},
        home=_TEST_ROW,
    )
    failures = inputs.whole(
        "Failures",
        "The trials that did not work.",
        example=7,
        role=Role.EVIDENCE,
        when=_TEST,
        home=_TEST_ROW,
    )
    model = offers.model(when=_GROWTH)
    method = inputs.choice(
        "What was known before the test",
        "It decides how much is put down to modes not yet seen.",
        offers.METHODS | {"stated": "A reliability and a strength"},
        example="stated",
        when=_GROWTH,
    )
    reliability = _reliability("Expected reliability", "Before any fix.", 0.8, _STATED)
    strength = inputs.number(
        "Strength (trials)",
        "The testing that finds half of the risk.",
        example=10,
        role=Role.EVIDENCE,
        when=_STATED,
    )
    low = _reliability("Lowest reliability", "A 5% chance of less.", 0.8, _JUDGED, home=_EXPERT_ROW)
    high = _reliability(
        "Highest reliability", "A 5% chance of more.", 0.97, _JUDGED, home=_EXPERT_ROW
    )
    fef_sd = offers.fef_sd(when=_GROWTH)
    board_low = inputs.percent(*BOARD_LOW, placeholder="no board", limits=(0, 100), **BOARD)
    board_high = inputs.percent(*BOARD_HIGH, default=1, limits=(0, 100), **BOARD)
    check_length = inputs.whole("Trials to check over", CHECK_LABEL[1], limits=(1, 1e7), **CHECK)

    @classmethod
    def load(cls, edit: Editor, name: str, value: ReliabilityBelief | None) -> None:
        if value is not None:
            edit.set(source=value)

    def uses(self, table: str) -> bool:
        return self.source == "growth" if table == "modes" else super().uses(table)

    def faults(self, table: str, values: Values) -> Iterable[Fault]:
        if table != "modes":
            return super().faults(table, values)
        modes = mode_table(values)
        return [*modes.faults(self.trials), *(faults(modes, self.trials) if self.trials else ())]

    def open_file(self, edit: Editor, table: str, file: UserFile) -> str:
        return (HasModes if table == "modes" else SourcesPart).open_file(self, edit, table, file)

    def listed(self) -> Iterator[Listed]:
        yield from super().listed()
        if any_own(cells := self.tables["modes"].cells):
            modes = counted(sum(map(any, cells.rows)), "mode")
            yield Listed("The growth test", modes, self.uses("modes"))

    def left_out(self) -> Iterator[Prompt]:
        yield from super().left_out()
        if self.projection:
            yield from offers.not_learning(self.model, self.projection.arguments.model)

    def compute(self) -> dict[str, Any]:
        self.projection = self._project() if self.uses("modes") else None
        return super().compute() | {"projection": self.projection}

    def single(self) -> AnyBelief:
        if self.source == "test":
            return ReliabilityBelief.from_test(failures=self.failures, trials=self.trials)
        if self.source == "judgement":
            return ReliabilityBelief.from_interval(low=self.low, high=self.high)
        belief: AnyBelief = self.projection.belief if self.projection else self.source
        return belief

    def mode_rates(self) -> pd.DataFrame | None:
        return self.projection.modes if self.projection else None

    def _project(self) -> OneShotProjection:
        if self.method != "stated" and not self.tables["modes"].used:
            raise NotReady(f"Enter the modes in “{MODES_TABLE.title}”.")
        prior = self.method
        if prior == "stated":
            prior = OneShotPrior(reliability=self.reliability, strength=self.strength)
        try:
            return project_one_shot(
                self.mode_frame,
                trials=self.trials,
                prior=prior,
                fef_sd=self.fef_sd or 0.0,
                model=offers.model_for(self.model, self.method),
            )
        except InputError as error:
            raise (
                InputError(error.about("The prior"), "method") if error.field == "prior" else error
            ) from None

    def show(self) -> View:
        if self.evidence:
            return self.show_sources(self.evidence)
        belief, growth = self.value, self.projection
        said = glance(growth or belief, self.exposure_unit)
        if self.source == "judgement":
            said = replace(said, advice=self.feedback(belief))
        prompts = []
        if growth:
            prompts = doubt_prompts(self, "modes")
            prompts += offers.remedies(growth.cautions, method=self.method)
        before = growth.initial if growth else None
        names = before_fixes(growth.phase_count if growth else 1), "After the fixes"
        content = density_content(belief, before=before, marks={}, exposure_unit="", names=names)
        return View(
            Message.at_a_glance(
                said, prompts=prompts, notes=belief.notes, code=belief.expression()
            ),
            plot=Figure(density_figure, content),
            models=offers.both_models(growth and growth.learning, self.exposure_unit),
        )
