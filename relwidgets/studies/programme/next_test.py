"""One test of all a programme's requirements, with a pass mark for each."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ...core.beliefs.degradation import Degradation
from ...core.errors import InputError
from ...core.glance import KeyFigure
from ...core.programme.joint import JointPlan
from ...core.wording import chance, percent
from ...io.programme.programme import Programme
from ...plots.canvas import with_unit
from ..framework import inputs
from ..framework.part import NotReady, Part
from ..framework.view import Listing, Message, View, column
from .requirements import Required

_OTHER_LENGTHS = (0.5, 1, 2, 4)


class NextTestPart(Part):
    FORM_TITLE = "The next test"

    value = inputs.output(JointPlan)
    programme = inputs.given(Programme, fact="requirements.value")
    required = inputs.given(Required, fact="requirements.fact")
    degradation = inputs.given(Degradation, fact="degradation.value")
    exposure = inputs.amount("Length of the test", "The total of all its units.", example=12_000)
    consumer_risk = inputs.percent(
        "Consumer's risk",
        "The limit on the chance that, after a pass, some requirement is not met.",
        (1, 50),
        default=0.2,
    )

    def keywords(self, exposure: float) -> dict[str, Any]:
        change = (
            {}
            if self.degradation in (None, Degradation.none())
            else {"degradation": self.degradation}
        )
        return {"exposure": exposure, "consumer_risk": self.consumer_risk, **change}

    def compute(self) -> dict[str, Any]:
        if self.programme is None:
            raise NotReady("Give it a programme.")
        return {"value": self.programme.plan(**self.keywords(self.exposure))}

    def code(self) -> str:
        if self.required is None:
            raise InputError("The programme was given in code, so its workbook is not known.")
        code = self.required.expression(by_name=True)
        return str(code.method("plan", **self.keywords(self.exposure)).line)

    def _plans(self) -> Iterator[JointPlan]:
        for times in _OTHER_LENGTHS:
            with suppress(InputError):
                yield (
                    self.value
                    if times == 1
                    else self.programme.plan(**self.keywords(times * self.exposure))
                )

    def show(self) -> View:
        plan, unit, plans = self.value, self.exposure_unit, list(self._plans())
        figures = [
            KeyFigure(
                "Chance of passing",
                chance(plan.pass_probability),
                "The chance that every pass mark is met.",
            ),
            KeyFigure(
                "Consumer's risk",
                chance(plan.consumer_risk),
                "The chance that some requirement is not met, averaged over all passes.",
            ),
            KeyFigure(
                "Risk with no test",
                chance(plan.risk_untested),
                "The same chance, on the evidence so far.",
            ),
        ]
        advice = ""
        if plan.risk_untested <= self.consumer_risk:
            advice = (
                f"The evidence so far already holds the risk within {percent(self.consumer_risk)}, "
                "so these pass marks only guard against a very bad result."
            )
        said = plan.verdict(unit)
        cautions = (*self.programme.cautions, *said.cautions)
        message = Message(
            said.headline, said.detail, cautions, figures=figures, advice=advice, notes=plan.notes
        )
        names = list(plan.allowed_failures)
        marks = [
            column("Requirement", names),
            column("Failures allowed", list(plan.allowed_failures.values())),
            column("Chance of meeting that mark", list(plan.pass_probabilities.values()), chance),
            column(
                "Risk after only just meeting it",
                list(plan.worst_risks.values()),
                lambda p: f"{p:.0%}",
            ),
        ]
        lengths = [
            column(with_unit("Length", unit), [one.exposure for one in plans]),
            *(column(f"{n} allowed", [one.allowed_failures[n] for one in plans]) for n in names),
            column("Chance of passing", [one.pass_probability for one in plans], chance),
            column("Consumer's risk", [one.consumer_risk for one in plans], chance),
        ]
        return View(
            message,
            marks=Listing("The pass marks", marks),
            lengths=Listing("Other lengths", lengths) if len(plans) > 1 else None,
        )
