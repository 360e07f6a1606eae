"""Plan, follow and analyse a test of a part that wears out."""

from ...core.code import Script
from ...datasets.simulated import simulated_lives
from ..framework.answers import Answers
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..life.change import LifeChangePart
from ..life.costs import LifeCostsPart
from ..life.evidence import LifePart, LivesPart
from ..life.plans import LifePlansPart
from ..life.requirement import LifeRequirementPart
from ..life.results import LifeAnalysisPart, LifeResultsPart, LifeTrackerPart


def _seal(study: Editor) -> None:
    study["data"].set(value=simulated_lives())
    study["degradation"].set(direction="improvement", low=0.0, high=0.2)
    study["explorer"].set(duration=500, consumer_risk=0.1)
    study["results"].write("lives", {"age": [500], "working": [12]})


def _write_script(script: Script, answers: Answers) -> None:
    script.assign("earlier", answers["life"].result())
    explorer = answers["explorer"]
    if explorer.obstacles:
        return
    script.assign("life", explorer.part.given["belief"])
    script.assign("plans", explorer.result("plans"))
    script.assign("plan", explorer.result())
    if not (answers["analysis"].obstacles or answers["analysis"].withheld):
        script.assign("analysis", answers["analysis"].result())
    script.show(explorer.result())


LIFE_TEST = registered(
    Blueprint(
        id="life-test",
        title="Life test",
        method=(
            "Weibull lives, with the shape and the scale both uncertain. The risks are integrated "
            "numerically, with no sampling. See Hamada et al. (2008), Bayesian Reliability."
        ),
        examples=(Example("seal", "a simulated pump seal", "hours", _seal),),
        parts={
            "required": LifeRequirementPart,
            "data": LivesPart,
            "life": LifePart,
            "degradation": LifeChangePart,
            "costs": LifeCostsPart,
            "explorer": LifePlansPart,
            "results": LifeResultsPart,
            "tracker": LifeTrackerPart,
            "analysis": LifeAnalysisPart,
        },
        pages=[
            Page(
                "data",
                "Data",
                ["unit", "required", "data"],
                ["data"],
                if_skipped="With no lives, give a judgement on the Life tab.",
            ),
            Page("life", "Life", ["required", "life"], ["life"]),
            Page(
                "plan",
                "Plan",
                ["unit", "required", "explorer", "degradation", "costs"],
                ["explorer", "degradation"],
            ),
            Page("track", "Track", ["required"], ["tracker", "results"]),
            Page("analyse", "Analyse", ["required"], ["analysis", "results"]),
        ],
        value="explorer",
        opens_on="plan",
        write_script=_write_script,
    )
)
