"""Plan an assurance test, follow it, and analyse its result."""

from ...core.code import Name, Script
from ..framework.answers import Answers
from ..framework.blueprint import Blueprint, Example, registered
from ..framework.view import Editor
from .other_study import PriorOrStudyPart
from .testing import SOURCE_PARTS, TEST_FACTS, TEST_PARTS, pages_of_test, write_test


def _helicopter(study: Editor) -> None:
    study["degradation"].set(on="rate")
    study["chosen"].set(budget=350)
    study["tracker"].set(exposure=30)
    study["posterior"].set(failures=8, exposure=335)


def _write_script(script: Script, answers: Answers) -> None:
    if evidence := answers["prior"].result("evidence"):
        script.assign("evidence", evidence)
    script.assign("earlier", answers["prior"].result())
    write_test(script, answers)
    script.show(Name("plan"))


ASSURANCE = registered(
    Blueprint(
        id="assurance",
        title="Assurance test planner",
        method=(
            "A gamma prior on the failure rate, degraded for the coming test, gives the posterior "
            "risks of each plan exactly. See Haman et al. (2024), A Reliability Assurance Test "
            "Planning and Analysis Tool."
        ),
        examples=(
            Example("helicopter", "a cargo helicopter (Haman et al., 2024)", "hours", _helicopter),
        ),
        parts={"prior": PriorOrStudyPart, **TEST_PARTS, **SOURCE_PARTS},
        facts={"belief": "prior.fact.belief", "evidence": "prior.fact", **TEST_FACTS},
        pages=pages_of_test(["prior", "prior.study"], ["prior"], sources=True),
        value="explorer",
        always=("pass_mark", "sensitivity", "tracker", "posterior"),
        write_script=_write_script,
    )
)
