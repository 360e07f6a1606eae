"""What is known about a one-shot system: from a growth test, an earlier test, or judgement."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import traitlets

from ...core.beliefs.reliability import ReliabilityBelief
from ...core.errors import InputError
from ...core.oneshot.modes import faults
from ...core.oneshot.projection import OneShotPrior, OneShotProjection, project_one_shot
from ...plots.density import density_content, density_figure
from ..framework.fields import Field, choice, share
from ..framework.form import Form
from ..framework.panel import Panel
from ..framework.plot import Plot
from ..growth.fef_table import FEFTable

_GROWTH, _TEST, _JUDGED = ({"source": [name]} for name in ("growth", "test", "judgement"))
_STATED = _GROWTH | {"method": ["stated"]}
_NEAR_ONE = {"limits": (0.0001, 99.9999)}
_FIELDS = (
    choice(
        "source",
        "The evidence is",
        "A growth test gives credit for fixes.",
        growth="A growth test, with fixes",
        test="An earlier test, as it stands",
        judgement="An expert's judgement",
        given="As set in code",
    ),
    Field(
        "trials",
        "Trials",
        "Added up over all the systems.",
        50,
        whole=True,
        when={"source": ["growth", "test"]},
    ),
    Field("failures", "Failures", "The trials that did not work.", 7, whole=True, when=_TEST),
    choice(
        "method",
        "What was known before the test",
        "It decides how much is put down to modes not yet seen.",
        when=_GROWTH,
        stated="A reliability and a strength",
        empirical="Nothing: empirical Bayes",
    ),
    share(
        "reliability",
        "Expected reliability",
        "Before any fix.",
        0.8,
        30,
        99,
        when=_STATED,
        **_NEAR_ONE,
    ),
    Field(
        "strength",
        "Strength (trials)",
        "The testing that finds half of the risk.",
        10,
        when=_STATED,
    ),
    share(
        "low", "Lowest reliability", "A 5% chance of less.", 0.8, 30, 99, when=_JUDGED, **_NEAR_ONE
    ),
    share(
        "high",
        "Highest reliability",
        "A 5% chance of more.",
        0.97,
        30,
        99,
        when=_JUDGED,
        **_NEAR_ONE,
    ),
)


class OneShotView(Panel):
    """Builds a `ReliabilityBelief`. `source` is "growth", "test" or "judgement".

    Attributes:
        value: The belief.
        projection: The `OneShotProjection`, for a growth test. Read-only.
        table: Its `FEFTable`.
        trials, method, reliability, strength: For a growth test. The method is "stated"
            or "empirical".
        failures: With `trials`, for an earlier test.
        low, high: A 90% range, for a judgement.
    """

    value = traitlets.Instance(ReliabilityBelief, allow_none=True)
    projection = traitlets.Instance(OneShotProjection, allow_none=True, read_only=True)
    exposure_unit = traitlets.Unicode("trials")
    source = traitlets.Unicode("growth")
    trials = traitlets.Int(50)
    failures = traitlets.Int(7)
    method = traitlets.Unicode("stated")
    reliability = traitlets.CFloat(0.8)
    strength = traitlets.CFloat(10)
    low = traitlets.CFloat(0.8)
    high = traitlets.CFloat(0.97)

    def __init__(self, modes: pd.DataFrame | None = None, **traits: Any) -> None:
        self._given: ReliabilityBelief | None = None
        self.table, self._plot = FEFTable(modes, exposure_unit="trials"), Plot(density_figure())
        self.table.optional_label = "Failures after a fix"
        self.table._more_faults = faults
        super().__init__(Form("The earlier evidence", _FIELDS), [self.table, self._plot], traits)
        self.results.add_class("rw-steady")
        self.table.observe(self._table_changed, ["value", "problem"])

    def _table_changed(self, _change: object) -> None:
        if not self._held:
            self._refresh()

    def _load(self, value: ReliabilityBelief | None) -> None:
        self._given = value
        self._write(source="given")

    def _compute(self, entries: dict[str, Any]) -> dict[str, Any]:
        source, value, projection = entries["source"], self._given, None
        self.table.shown = source == "growth"
        if source == "test":
            value = ReliabilityBelief.from_test(
                failures=entries["failures"], trials=entries["trials"]
            )
        elif source == "judgement":
            value = ReliabilityBelief.from_interval(low=entries["low"], high=entries["high"])
        elif source == "growth":
            projection = self._project(entries)
            value = projection.belief
        if value is None:
            raise InputError("Set value, or choose the evidence.")
        return {"value": value, "projection": projection}

    def _project(self, entries: dict[str, Any]) -> OneShotProjection:
        self.table.exposure = entries["trials"]
        if self.table.problem:
            raise InputError(self.table.problem)
        prior = entries["method"]
        if prior == "stated":
            prior = OneShotPrior(reliability=entries["reliability"], strength=entries["strength"])
        try:
            return project_one_shot(self.table.value, trials=entries["trials"], prior=prior)
        except InputError as error:
            raise (
                InputError(error.about("The prior"), "method") if error.field == "prior" else error
            ) from None

    def _report(self, errors: Sequence[InputError]) -> None:
        super()._report(errors)
        if errors:
            self.table.rates = None

    def _draw(self, entries: dict[str, Any]) -> None:
        assert self.value is not None
        belief, growth = self.value, self.projection
        said = growth.verdict() if growth else (belief.describe(), "", belief.cautions)
        self._notice.say(*said, notes=belief.notes, code=belief.to_code())
        self.table.rates = growth.modes if growth else None
        before, names = growth.initial if growth else None, ("Before the fixes", "After the fixes")
        self._plot.show(
            density_content(belief, before=before, marks={}, exposure_unit="", names=names)
        )
