"""The lives of the test itself: how it stands against its plan, and what it shows."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.life.analysis import LifeAnalysis, analyse_life_test
from ...core.life.chances import MOST_UNITS
from ...core.life.glance import analysis_glance, progress_glance
from ...core.life.plan import LifePlan
from ...core.life.plans import LifePlans
from ...core.wording import counted
from ...plots.life.probability import probability_content, probability_figure
from ..framework import inputs
from ..framework.fields import Field, Quantity, Role
from ..framework.origins import UsedInput
from ..framework.part import NotReady, Part
from ..framework.tables import TableInput, Values, rows_of
from ..framework.view import Figure, Message, Prompt, View
from .evidence import estimates

_COUNT: dict[str, Any] = {"whole": True, "placeholder": "none", "limits": (0, MOST_UNITS)}
_COLUMNS = [
    Field("Age", "The age at failure, or the age reached.", name="age", quantity=Quantity.EXPOSURE),
    Field("Units that failed", "How many failed at this age.", name="failed", **_COUNT),
    Field("Units still working", "How many have reached this age.", name="working", **_COUNT),
]


class Results(NamedTuple):
    """`entered` says whose they are, so that no answer gives the example's as the user's."""

    failures: list[float]
    suspensions: list[float]
    entered: list[UsedInput]


class LifeResultsPart(Part):
    value = inputs.output(Results)
    lives = TableInput("The test's lives", _COLUMNS, Role.RESULT, file_name="test-lives.csv")

    def faults(self, table: str, values: Values) -> Iterator[Fault]:
        for place, row in enumerate(rows_of(values)):
            if row["age"] is not None and row["age"] <= 0:
                yield Fault(place, "age", "must be above zero.")
            elif not (row["failed"] or row["working"]):
                yield Fault(place, "failed", "or “Units still working” must be 1 or more.")

    def remark(self, table: str) -> str:
        return "List each unit once: at its failure, or at the age that it has now reached."

    def compute(self) -> dict[str, Any]:
        rows = rows_of(self.tables["lives"].read())
        if sum((row["failed"] or 0) + (row["working"] or 0) for row in rows) > MOST_UNITS:
            raise InputError(f"A test can have at most {MOST_UNITS:,} units.")
        failures, suspensions = (
            [row["age"] for row in rows for _ in range(row[name] or 0)]
            for name in ("failed", "working")
        )
        return {"value": Results(failures, suspensions, list(self.used_inputs()))}

    def show(self) -> View:
        failed, working = len(self.value.failures), len(self.value.suspensions)
        said = (
            f"So far the test has {counted(failed + working, 'unit')}, of which {failed:,} failed."
        )
        return View(Message(detail=said if failed + working else "No lives are entered yet."))

    def code(self) -> str:
        return repr({"failures": self.value.failures, "suspensions": self.value.suspensions})


class LifeOutcomePart(Part):
    """What the Track and the Analyse tabs share."""

    value = inputs.output(LifeAnalysis)
    plans = inputs.given(LifePlans, fact="explorer.plans")
    plan = inputs.given(LifePlan, fact="explorer.value")
    lives = inputs.given(Results, fact="results.value")

    def used_inputs(self) -> Iterator[UsedInput]:
        yield from self.lives.entered if self.lives else ()

    @property
    def units(self) -> int:
        return len(self.lives.failures) + len(self.lives.suspensions) if self.lives else 0

    def analysed(self, plan: LifePlan | None) -> LifeAnalysis:
        if not self.units:
            raise NotReady("Enter the test's lives in the table: each failure, and each survivor.")
        one = self.plans.criteria
        return analyse_life_test(
            self.plans.life,
            **one.required._asdict(),
            consumer_risk=one.consumer_risk,
            failures=self.lives.failures,
            suspensions=self.lives.suspensions,
            plan=plan,
            doubt=one.doubt,
        )


class LifeTrackerPart(LifeOutcomePart):
    def compute(self) -> dict[str, Any]:
        if self.plan is None:
            raise NotReady("There is no test to follow. Choose a plan on the Plan tab first.")
        return {"value": self.analysed(self.plan)}

    def show(self) -> View:
        result = self.value
        answer = progress_glance(result, self.exposure_unit)
        return View(Message.at_a_glance(answer, notes=result.notes, code=result.expression()))


class LifeAnalysisPart(LifeOutcomePart):
    @property
    def _outgrew_plan(self) -> bool:
        return self.plan is not None and self.units > self.plan.units

    def compute(self) -> dict[str, Any]:
        return {"value": self.analysed(None if self._outgrew_plan else self.plan)}

    def left_out(self) -> Iterator[Prompt]:
        if self._outgrew_plan:
            yield Prompt(
                f"All {self.units:,} of the test's lives are counted, but not against the plan, "
                f"which has only {counted(self.plan.units, 'unit')}."
            )

    def figure(self) -> Figure:
        content = probability_content(
            self.value.life,
            self.plans.criteria.required,
            self.exposure_unit,
            before=self.value.prior,
            title="Weibull probability plot after the test, with the test's own failures",
        )
        return Figure(probability_figure, content, 260)

    def show(self) -> View:
        result, unit = self.value, self.exposure_unit
        answer = analysis_glance(result, unit)
        message = Message.at_a_glance(answer, notes=result.notes, code=result.expression())
        return View(message, plot=self.figure(), table=estimates(result.life, unit))
