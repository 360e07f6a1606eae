"""A test that stops early. When one is chosen, it takes the fixed plan's place on page one."""

from collections.abc import Iterator
from dataclasses import replace

from ...core.planning.sequential.plan import SequentialPlan
from ...plots.canvas import with_unit
from ...plots.staircase import staircase_content, staircase_figure
from ...studies.framework.view import Column, Figure, Listing
from ...studies.planning.sequential import SequentialPart
from ...studies.planning.tracker import TrackerPart
from ..document import Block, Paragraph, Place, Report
from .dispatch import write
from .plan import PLANS

_ACROSS, _MOST_ON_PAGE_ONE = 10, 2  # counts of failures in a table, and such tables
_RULE = (
    "Count the failures as they come. Accept the system on reaching the length that is listed for "
    "the failures so far. Reject it if a failure comes at or before the length listed for it."
)


@write.register
def stopping_early(part: SequentialPart, report: Report) -> None:
    plan, comparison = part.value, part.comparison
    if plan is None or comparison is None or not plan.max_exposure:
        return
    unit = plan.scale.word(report.unit)
    report.methods.append("sequential")
    report.script.assign("sequential", plan)
    report.script.assign("compared", comparison)

    lines: list[Block] = list(_lines(plan, unit))
    if len(lines) <= _MOST_ON_PAGE_ONE:
        report.decision += [Paragraph(_RULE, "Decision rule."), *lines]
    else:
        report.decision.append(Paragraph(f"{_RULE} The list is under “{PLANS}”.", "Decision rule."))
        report.add(Place.PLAN, PLANS, *lines)
    compared = replace(part.side_by_side(), title="Against the fixed and classical plans")
    report.add(Place.PLAN, PLANS, compared)
    tracked = (one.value for one in report.parts(TrackerPart))
    if not any(one and one.exposure for one in tracked):  # or that chapter draws the same lines
        staircase = Figure(staircase_figure, staircase_content(plan, None, unit), 230)
        report.add(Place.PLAN, PLANS, staircase)


def _lines(plan: SequentialPlan, exposure_unit: str) -> Iterator[Listing]:
    """Yield the whole rule, with the counts of failures across the page."""
    rows = plan.shown_table().to_dict("records")
    labels = Column("Failures", ["Accept on reaching", "Reject if it comes by"])
    for start in range(0, len(rows), _ACROSS):
        counts = [
            Column(row["failures"], [row["accept_at"], row["reject_by"]], True)
            for row in rows[start : start + _ACROSS]
        ]
        title = "The rule, continued" if start else with_unit("When to stop", exposure_unit)
        yield Listing(title, [labels, *counts])
