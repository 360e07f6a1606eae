"""One belief, from components through a growth test to the operational result."""

from ...core.code import Name, Script
from ...datasets.published import wayne_vehicle_blocks
from ..components.stages import LatestPart, StagesPart
from ..components.system import SystemPart
from ..framework.answers import Answers
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..growth.projection import AfterComponentsPart
from . import growth_examples
from .testing import TEST_FACTS, TEST_PARTS, pages_of_test, write_test


def _wayne(study: Editor) -> None:
    growth_examples.wayne_test(study)
    study["builder"].write("blocks", wayne_vehicle_blocks())
    study["builder"].set(mission=100)


def _truck(study: Editor) -> None:
    growth_examples.truck_test(study)
    study["builder"].write("blocks", growth_examples.TRUCK_BLOCKS)


def _write_script(script: Script, answers: Answers) -> None:
    for name in ("components", "growth"):
        if stage := answers["latest"].result(name):
            script.assign(name, stage)
    write_test(script, answers)
    script.show(Name("prior") if answers["posterior"].obstacles else Name("analysis.belief"))


LIFE_CYCLE = registered(
    Blueprint(
        id="life-cycle",
        title="The whole life cycle",
        method=(
            "Each stage that has evidence gives the prior of the next: the components, the growth "
            "test, and then the operational test. See Wayne (2013), Methodology for Assessing "
            "Reliability Growth Using Multiple Information Sources, chapters 3, 4, 6 and 7."
        ),
        examples=(
            Example("wayne", "a vehicle (Wayne, 2013)", "miles", _wayne),
            Example("truck", "a made-up truck", "miles", _truck),
        ),
        parts={
            "builder": SystemPart,
            "projection": AfterComponentsPart,
            "latest": LatestPart,
            **TEST_PARTS,
            "stages": StagesPart,
        },
        facts={"belief": "latest.value", **TEST_FACTS},
        pages=[
            Page(
                "components",
                "Components",
                ["unit", "required", "builder"],
                ["builder"],
                if_skipped="With only a growth test, go on to the next tab.",
            ),
            Page(
                "growth",
                "Growth test",
                ["projection"],
                ["projection"],
                if_skipped="If there was no growth test, go on to Plan.",
            ),
            *pages_of_test(),
            Page("stages", "All stages", ["required"], ["stages"]),
        ],
        value="posterior",
        needed="stages",
        always=("pass_mark", "stages"),
        write_script=_write_script,
    )
)
