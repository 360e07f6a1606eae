"""A test that is running or has been run. These chapters appear only if results were entered."""

from dataclasses import replace

from ...core.glance import glance
from ...core.planning.sequential.tracking import SequentialProgress
from ...core.wording import failure_count, stated
from ...plots.density import density_content, density_figure
from ...plots.staircase import staircase_content, staircase_figure
from ...studies.framework.view import Figure
from ...studies.planning.posterior import PosteriorPart
from ...studies.planning.tracker import TrackerPart
from ..document import Paragraph, Place, Rank, Report
from .dispatch import write


def _outcome(failures: int, length: str) -> str:
    return f"{failure_count(failures)} in {length}"


@write.register
def progress(part: TrackerPart, report: Report) -> None:
    result, unit = part.value, report.unit
    if result is None or not (result.exposure or result.failures):
        return
    word = result.prior.scale.word(unit)
    so_far = _outcome(result.failures, stated(result.exposure, word))
    staircase = None
    if isinstance(result, SequentialProgress):
        staircase = Figure(staircase_figure, staircase_content(result.plan, result, word), 200)
    verdict = result.verdict(unit)
    report.conclude(
        Rank.PROGRESS, f"The test so far ({so_far})", replace(glance(result, unit), detail="")
    )
    report.add(
        Place.RESULTS,
        "The test so far",
        Paragraph(f"It has had {so_far}. {verdict.headline} {verdict.detail}"),
        staircase,
    )
    report.script.assign("progress", result)


@write.register
def analysis(part: PosteriorPart, report: Report) -> None:
    result, unit = part.analysis, report.unit
    if result is None or not result.exposure:
        return
    seen = _outcome(result.failures, stated(result.exposure, result.belief.scale.word(unit)))
    verdict = result.verdict(unit)
    # While the test is still running, its one result is not yet the last word.
    running = not part.is_final and any(
        one.value.status in ("running", "continue") for one in report.parts(TrackerPart)
    )
    title = "What the results so far show" if running else "The test's result"
    rank, label = (Rank.PROGRESS, title) if running else (Rank.RESULT, f"{title} ({seen})")
    # With doubt, the other figure must stand beside the headline's, even if this is not the first.
    answer = replace(glance(result, unit), detail="")
    if result.doubt and running:
        answer = replace(answer, advice=f"Without the doubt, it is {answer.figures[0].value}.")
    report.conclude(rank, label, answer)
    alone = result.classical.verdict(unit).headline if result.classical else ""
    prior = part.as_seen("prior_source")
    content = density_content(
        result.belief,
        before=result.prior,
        marks=part.marks(),
        level=result.level,
        exposure_unit=unit,
        title=f"What the {result.belief.scale.name} may be, before and after the test",
        names=("Before the test", "After the test"),
    )
    report.add(
        Place.RESULTS,
        title,
        Paragraph(
            f"The test had {seen}. This is combined with {prior[0].lower()}{prior[1:]}. "
            f"{verdict.headline} {verdict.detail} {alone}"
        ),
        Figure(density_figure, content, 170),
        replace(part.table(part.by_prior(), "Prior"), title="The same result under each prior"),
    )
    report.script.assign("analysis", result)
