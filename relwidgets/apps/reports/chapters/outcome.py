"""A test that is running or has been run. These chapters appear only if results were entered."""

from dataclasses import replace

from ....core.planning.sequential.tracking import SequentialProgress
from ....core.wording import failure_count, stated
from ....plots.density import density_content, density_figure
from ....plots.staircase import staircase_content, staircase_figure
from ....widgets import PlanTracker, PosteriorView
from ....widgets.framework.elements.table import Table as TableDisplay
from ..document import Figure, Paragraph, Place, Rank, Report
from .dispatch import as_shown, write


def _outcome(failures: int, length: str) -> str:
    return f"{failure_count(failures)} in {length}"


@write.register
def progress(part: PlanTracker, report: Report) -> None:
    result, unit = part.value, report.unit
    if result is None or not (result.exposure or result.failures):
        return
    word = result.prior.scale.word(unit)
    so_far = _outcome(result.failures, stated(result.exposure, word))
    staircase = None
    if isinstance(result, SequentialProgress):
        staircase = Figure(staircase_figure(), staircase_content(result.plan, result, word), 200)
    verdict = result.verdict(unit)
    report.conclude(Rank.PROGRESS, f"The test so far ({so_far})", verdict._replace(detail=""))
    report.add(
        Place.RESULTS,
        "The test so far",
        Paragraph(f"It has had {so_far}. {verdict.headline} {verdict.detail}"),
        staircase,
    )
    report.script.assign("progress", result)


@write.register
def analysis(part: PosteriorView, report: Report) -> None:
    result, unit = part.analysis, report.unit
    if result is None or not result.exposure:
        return
    seen = _outcome(result.failures, stated(result.exposure, result.belief.scale.word(unit)))
    verdict = result.verdict(unit)
    report.conclude(Rank.RESULT, f"The test's result ({seen})", verdict._replace(detail=""))
    alone = result.classical.verdict(unit).headline if result.classical else ""
    prior = part.forms["main"].shown_text("prior_source")
    marks = {"requirement": [result.requirement]}
    if result.objective is not None:
        marks["objective"] = [result.objective]
    content = density_content(
        result.belief,
        before=result.prior,
        marks=marks,
        level=result.level,
        exposure_unit=unit,
        title=f"What the {result.belief.scale.name} may be, before and after the test",
        names=("Before the test", "After the test"),
    )
    priors = (one for one in part.displays if isinstance(one, TableDisplay))
    report.add(
        Place.RESULTS,
        "The test's result",
        Paragraph(
            f"The test had {seen}. This is combined with {prior[0].lower()}{prior[1:]}. "
            f"{verdict.headline} {verdict.detail} {alone}"
        ),
        Figure(density_figure(), content, 170),
        *(
            replace(as_shown(table), title="The same result under each prior")
            for table in priors
            if part.compare == "priors"
        ),
    )
    report.script.assign("analysis", result)
