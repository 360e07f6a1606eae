"""The Plan, Track and Analyse tabs, which every app that ends in a belief has.

Such an app also says where the fact "belief" is found.
"""

from collections.abc import Callable, Sequence

from ...core.code import Script
from ..beliefs.degradation import DegradationPart
from ..beliefs.sources.comparisons import BySourcePart, SupportPart
from ..framework.answers import Answers
from ..framework.blueprint import Page
from ..framework.part import Part
from ..planning.chosen import ChosenPart
from ..planning.costs import CostsPart
from ..planning.explorer import ExplorerPart
from ..planning.grounds import GroundsPart, ResultGroundsPart, TrackGroundsPart
from ..planning.pass_mark import PassMarkPart
from ..planning.posterior import PosteriorPart
from ..planning.requirement import ThresholdsPart
from ..planning.sensitivity import SensitivityPart
from ..planning.sequential import SequentialPart
from ..planning.tracker import TrackerPart

TEST_PARTS: dict[str, type[Part]] = {
    "required": ThresholdsPart,
    "degradation": DegradationPart,
    "costs": CostsPart,
    "explorer": ExplorerPart,
    "sequential": SequentialPart,
    "chosen": ChosenPart,
    "pass_mark": PassMarkPart,
    "sensitivity": SensitivityPart,
    "tracker": TrackerPart,
    "posterior": PosteriorPart,
    "grounds": GroundsPart,
    "result_grounds": ResultGroundsPart,
    "track_grounds": TrackGroundsPart,
}
TEST_FACTS = {"requirement": "required.fact", "test": "chosen.fact"}
# For an app whose fact "evidence" may list several tests and experts.
SOURCE_PARTS: dict[str, type[Part]] = {"by_source": BySourcePart, "support": SupportPart}


def pages_of_test(
    inputs: Sequence[str] = (), beside_degradation: Sequence[str] = (), *, sources: bool = False
) -> list[Page]:
    """Return the three tabs. `inputs` follow the requirement on Plan."""
    by_source, support = (["by_source"], ["support"]) if sources else ([], [])
    return [
        Page(
            "plan",
            "Plan",
            [
                "unit",
                "required",
                *inputs,
                "degradation",
                "explorer",
                "chosen",
                "pass_mark",
                "costs",
                "explorer.aim",
                "sequential",
            ],
            [
                "chosen",
                "grounds",
                "sequential",
                "explorer",
                *by_source,
                (*beside_degradation, "degradation"),
                "sensitivity",
            ],
            under_answer=["pass_mark"],
        ),
        Page("track", "Track", ["tracker"], ["tracker"], ["track_grounds"]),
        Page(
            "analyse",
            "Analyse",
            ["required", "posterior"],
            ["posterior", *support],
            ["result_grounds"],
        ),
    ]


def write_test(script: Script, answers: Answers) -> None:
    """Add the lines of whichever of these tabs have an answer."""
    if answers["explorer"].obstacles:
        return
    explorer = answers["explorer"].part
    script.assign("prior", explorer.given["belief"])
    for name, part, result in (
        ("plans", "explorer", "plans"),
        ("cheapest", "explorer", "cheapest"),
        ("plan", "explorer", "value"),
        ("mark", "pass_mark", "value"),
        ("sequential", "sequential", "value"),
        ("progress", "tracker", "value"),
        ("analysis", "posterior", "analysis"),
    ):
        if not answers[part].obstacles and (answers[part].result(result) or name == "plan"):
            script.assign(name, answers[part].result(result))


def script_for(name: str, part: str) -> Callable[[Script, Answers], None]:
    """Return the writer of a script that names a part's value, plans from it, and ends on it."""

    def write(script: Script, answers: Answers) -> None:
        script.assign(name, answers[part].result())
        write_test(script, answers)
        script.show(answers[part].result())

    return write
