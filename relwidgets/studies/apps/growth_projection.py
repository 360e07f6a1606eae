"""Project reliability growth, choose the fixes, and plan the test that follows."""

from ...core.growth.projection.prior import ModePrior
from ...datasets.simulated import simulated_growth_test
from ..data.reading import DataPart
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..growth.advice import AdvicePart
from ..growth.checks import GrowthChecksPart
from ..growth.log_source import LogSourcePart
from ..growth.modes import write_modes
from ..growth.phases import PhasedProjectionPart, PhaseListPart
from ..planning.test import give_pass_mark
from . import growth_examples
from .testing import TEST_FACTS, TEST_PARTS, pages_of_test, script_for


def _wayne(study: Editor) -> None:
    growth_examples.wayne_test(study)
    study["projection"].set(prior=ModePrior(intensity=0.01904, beta=0.00442))
    study["advisor"].set(target=95)


def _truck(study: Editor) -> None:
    growth_examples.truck_test(study)
    study["advisor"].set(target=650, further=None)


def _simulated_log(study: Editor) -> None:
    log, modes = simulated_growth_test()
    study["data"].set(value=log)
    write_modes(study["projection"], modes)
    study["required"].set(requirement=58, objective=80)
    give_pass_mark(study, 500)
    study["advisor"].set(target=80, further=None)


GROWTH_PROJECTION = registered(
    Blueprint(
        id="growth-projection",
        title="Growth projection",
        method=(
            "Each mode has a gamma prior, and its fix removes a stated share of its rate. Modes "
            "not yet seen are counted too. See Wayne (2013), Methodology for Assessing Reliability"
            " Growth Using Multiple Information Sources, chapters 3 and 4."
        ),
        examples=(
            Example("wayne", "a vehicle (Wayne, 2013)", "miles", _wayne),
            Example("truck", "a made-up truck", "miles", _truck),
            Example("log", "a simulated failure log", "hours", _simulated_log),
        ),
        parts={
            "data": DataPart,
            "phases": PhaseListPart,
            "log_source": LogSourcePart,
            "projection": PhasedProjectionPart,
            "advisor": AdvicePart,
            "checks": GrowthChecksPart,
            **TEST_PARTS,
        },
        facts={"data": "data.fact", "belief": "projection.belief", **TEST_FACTS},
        pages=[
            Page(
                "project", "Project", ["unit", "required", "phases", "projection"], ["projection"]
            ),
            Page("fixes", "Choose fixes", ["advisor"], ["advisor"]),
            Page("data", "Failure log", ["phases", "log_source", "data"], ["data", "log_source"]),
            Page("compare", "Compare", ["checks"], ["checks"]),
            *pages_of_test(),
        ],
        value="projection",
        always=("phases",),
        write_script=script_for("growth", "projection"),
    )
)
