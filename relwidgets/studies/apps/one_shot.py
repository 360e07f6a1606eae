"""Project a one-shot system's reliability, plan a pass/fail test, and analyse it."""

from ...core.code import Script
from ...datasets.simulated import simulated_one_shot_test
from ..beliefs.degradation import OneShotDegradationPart
from ..framework import inputs
from ..framework.answers import Answers
from ..framework.blueprint import Blueprint, Example, Page, Unit, registered
from ..framework.view import Editor
from ..growth.modes import write_modes
from ..oneshot.evidence import OneShotPart
from ..planning.requirement import OneShotThresholdsPart
from ..planning.test import give_pass_mark
from .testing import SOURCE_PARTS, TEST_FACTS, TEST_PARTS, pages_of_test, script_for


class _TrialUnit(Unit):
    name = inputs.text(
        "Unit", "What one try is called: trials, shots…", default="trials", placeholder="e.g. shots"
    )


def _growth_test(study: Editor) -> None:
    study["required"].set(requirement=0.88, objective=0.94)
    write_modes(study["evidence"], simulated_one_shot_test())
    study["explorer"].set(consumer_risk=0.15, max_failures=8)
    give_pass_mark(study, 40)
    study["tracker"].set(failures=0, exposure=5)
    study["posterior"].set(failures=2, exposure=40)


def _write_script(script: Script, answers: Answers) -> None:
    if evidence := answers["evidence"].result("evidence"):
        script.assign("evidence", evidence)
    script_for("belief", "evidence")(script, answers)


ONE_SHOT = registered(
    Blueprint(
        id="one-shot",
        title="One-shot systems",
        method=(
            "The evidence gives a prior on the chance of working. Plans have exact posterior risks "
            "for a binomial test. See Wayne (2013), Methodology for Assessing Reliability Growth "
            "Using Multiple Information Sources, chapter 8."
        ),
        examples=(Example("growth", "a simulated growth test", "trials", _growth_test),),
        parts={
            "unit": _TrialUnit,
            "evidence": OneShotPart,
            **TEST_PARTS,
            "required": OneShotThresholdsPart,
            "degradation": OneShotDegradationPart,
            **SOURCE_PARTS,
        },
        facts={"belief": "evidence.fact.belief", "evidence": "evidence.fact", **TEST_FACTS},
        pages=[
            Page("evidence", "Evidence", ["unit", "required", "evidence"], ["evidence"]),
            *pages_of_test(sources=True),
        ],
        value="evidence",
        write_script=_write_script,
    )
)
