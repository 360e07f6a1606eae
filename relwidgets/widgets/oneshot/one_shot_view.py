"""What is known about a one-shot system: from a growth test, earlier tests, or judgement."""

from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.reliability import ReliabilityBelief
from ...core.errors import InputError
from ...core.oneshot.modes import faults
from ...core.oneshot.prior import OneShotPrior
from ...core.oneshot.projection import OneShotProjection, project_one_shot
from ...plots.density import density_content, density_figure
from ..beliefs.sources.panel import BOARD, BOARD_HIGH, BOARD_LOW, CHECK, CHECK_LABEL, SourcesPanel
from ..beliefs.thresholds import NEAR_ONE
from ..framework import inputs
from ..framework.elements.form import Form
from ..framework.elements.plot import Plot
from ..framework.fields import Field, Role
from ..framework.node import NotReady
from ..growth import offers
from ..growth.fef_table import FEFTable

_GROWTH, _TEST, _JUDGED = ({"source": [name]} for name in ("growth", "test", "judgement"))
_STATED = _GROWTH | {"method": ["stated"]}


def _reliability(label: str, help: str, example: float, when: object) -> inputs.Input:
    options: dict[str, Any] = {"limits": NEAR_ONE, "role": Role.EVIDENCE, "when": when}
    return inputs.percent(label, help, (30, 99), example=example, **options)


class OneShotView(SourcesPanel):
    """Builds a `ReliabilityBelief` from a growth test, from earlier tests or from judgements.

    Parameters
    ----------
    modes : DataFrame, optional
        A growth test's table of modes, as from `read_modes`.
    **traits
        Any of the attributes that can be set.

    Attributes
    ----------
    value : ReliabilityBelief
        The belief.
    source : {"growth", "test", "judgement", "tests", "experts"}
        The kind of evidence. The last two are as in `PriorElicitor`, and give `evidence` too.
    projection : OneShotProjection or None
        The projection, for a growth test. Read-only.
    table : FEFTable
        Its table of modes.
    trials, fef_sd
        As in `project_one_shot`.
    method : {"bayes", "empirical", "stated"}
        Its prior. A stated one has the attributes `reliability` and `strength`.
    failures : int
        With `trials`, the result of an earlier test.
    low, high : float
        A 90% range for the reliability, for a judgement.
    evidence : Evidence or None
        The several tests or experts, each with its own belief. Read-only.
    """

    _FORM_TITLE = "The earlier evidence"
    _ONE_SHOT = True

    value = traitlets.Instance(ReliabilityBelief, allow_none=True)
    projection = traitlets.Instance(OneShotProjection, allow_none=True, read_only=True)
    exposure_unit = traitlets.Unicode("trials")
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
    )
    failures = inputs.whole(
        "Failures", "The trials that did not work.", example=7, role=Role.EVIDENCE, when=_TEST
    )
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
    low = _reliability("Lowest reliability", "A 5% chance of less.", 0.8, _JUDGED)
    high = _reliability("Highest reliability", "A 5% chance of more.", 0.97, _JUDGED)
    fef_sd = offers.fef_sd(when=_GROWTH)
    board_low = inputs.percent(*BOARD_LOW, placeholder="no board", limits=(0, 100), **BOARD)
    board_high = inputs.percent(*BOARD_HIGH, default=1, limits=(0, 100), **BOARD)
    check_length = inputs.whole("Trials to check over", CHECK_LABEL[1], limits=(1, 1e7), **CHECK)

    def __init__(self, modes: pd.DataFrame | None = None, **traits: Any) -> None:
        self.table, self._plot = FEFTable(modes, exposure_unit="trials"), Plot(density_figure)
        self.table.optional_label = "Failures after a fix, and uncertain FEFs"
        self.table.more_faults = faults
        super().__init__([self.table, self._plot], traits, grids={"modes": self.table})
        self.results.add_class("rw-steady")

    def _load(self, value: ReliabilityBelief | None) -> None:
        if value is not None:
            self.source = value

    def _shows_own(self, form: Form, choice: Field) -> bool:
        typed = self.table.shown and any(one.origin.is_own for one in self.table.bases())
        return (typed and choice.name == "source") or super()._shows_own(form, choice)

    def _read(self) -> list[InputError]:
        errors = super()._read()
        self.table.shown = self.source == "growth"
        self._plot.shown = not self._several
        return errors

    def _compute(self) -> dict[str, Any]:
        if self._several:
            return {**self._combined(), "projection": None}
        value, projection = self.source, None
        if self.source == "test":
            value = ReliabilityBelief.from_test(failures=self.failures, trials=self.trials)
        elif self.source == "judgement":
            value = ReliabilityBelief.from_interval(low=self.low, high=self.high)
        elif self.source == "growth":
            projection = self._project()
            value = projection.belief
        return {"value": value, "projection": projection, "evidence": None}

    def _project(self) -> OneShotProjection:
        self.table.exposure = self.trials
        if self.method != "stated" and not any(map(any, self.table.rows)):
            raise NotReady(f"Enter the modes in “{self.table.title}”.")
        self.table.read()  # which refuses while a cell has an error
        prior = self.method
        if prior == "stated":
            prior = OneShotPrior(reliability=self.reliability, strength=self.strength)
        try:
            return project_one_shot(
                self.table.value, trials=self.trials, prior=prior, fef_sd=self.fef_sd or 0.0
            )
        except InputError as error:
            raise (
                InputError(error.about("The prior"), "method") if error.field == "prior" else error
            ) from None

    def _blanked(self) -> None:
        self.table.rates = None

    def _draw(self) -> None:
        if self.evidence:
            self._draw_sources(self.evidence)
            return
        assert self.value is not None
        belief, growth = self.value, self.projection
        said = (growth or belief).verdict(self.exposure_unit)
        if self.source == "judgement":
            said = said._replace(detail=self._feedback(belief))
        prompts = []
        if growth:
            prompts = self.table.prompts() + offers.remedies(
                growth.cautions, self._type_in, fef_sd=self.fef_sd, method=self.method
            )
        self.notice.say(*said, prompts=prompts, notes=belief.notes, code=belief.expression())
        self.table.rates = growth.modes if growth else None
        before, names = growth.initial if growth else None, ("Before the fixes", "After the fixes")
        self._plot.show(
            density_content(belief, before=before, marks={}, exposure_unit="", names=names)
        )
