"""A review's sentences."""

from collections.abc import Iterator, Mapping

from scipy import stats

from ..cautions import Caution
from ..wording import chance, counted, named, quoted
from .review import RequirementStatus, Review

DECIDES = 0.8  # a requirement is called met at this chance
_ASSUMED = (
    "The rate of all incidents comes from the latest phase. The phases before it count for at most "
    "three incidents. The share of each class borrows from the other phases, as far as they agree.",
    "A fix that went in during the latest phase is credited with none, half or all of its FEF, "
    "going by how this programme's fixes have done so far. A fix with no FEF, or one that is dated "
    "after the last month of usage, gets no credit.",
)


def headline(status: Mapping[str, RequirementStatus], all_met: float, with_unscored: float) -> str:
    worst, count = min(status.values(), key=lambda one: one.probability), len(status)
    every = {1: f"{worst.name} is", 2: "both requirements are"}.get(
        count, f"all {count} requirements are"
    )
    said = f"In {worst.phase}, the chance that {every} met is {chance(all_met)}"
    if any(one.unscored for one in status.values()):
        return f"{said}, or {chance(with_unscored)} if every unscored incident counts."
    if count == 1:
        return f"{said}."
    least = "less" if count == 2 else "least"
    return f"{said}, and {worst.name} is the {least} sure, at {chance(worst.probability)}."


def _about(review: Review, at: int) -> Iterator[str]:
    one = review.requirements[at]
    parts = [
        ", ".join(f"{quoted(value)} ({n:,})" for value, n in counts.items()) + f" in {quoted(head)}"
        for head, counts in one.left_out(review.records).items()
        if counts
    ]
    if parts:
        yield f"{one.name} leaves out the incidents with {', or with '.join(parts)}."
    if later := [phase for phase in one.planned if phase not in review.records.phases]:
        yield f"The growth curve of {one.name} names {named(later)}, with no usage so far."
    if one.is_availability:
        times = one.downtimes(review.concerned(at))
        yield f"{one.name} takes its downtimes from all phases, and takes them to be lognormal."
        if missing := int(times.isna().sum()):
            yield (
                f"{one.name} lacks the whole downtime of {missing:,} of its {len(times):,} "
                "incidents. They count as failures, with downtimes like those of the rest."
            )


def notes(review: Review) -> tuple[str, ...]:
    """Say what each rule leaves out, and what was assumed."""
    each = (note for at in range(len(review.requirements)) for note in _about(review, at))
    return (*each, *_ASSUMED)


def _doubts(one: RequirementStatus) -> Iterator[Caution]:
    if not one.exposure:
        text = f"{one.name} has no usage in {one.phase}, so it rests on the earlier phases alone."
        yield Caution("not-run", text)
    elif not one.is_availability:
        alone = float(stats.gamma.cdf(one.exposure / one.requirement, one.failures + 0.5))
        if one.probability >= DECIDES and alone < one.probability_without_fixes - 0.3:
            text = (
                f"{one.name} looks sure partly because it borrows from the other incidents and "
                f"phases. On its own {counted(one.failures, 'failure')} in {one.phase}, the chance "
                f"that it is met is {chance(alone)}."
            )
            yield Caution("borrowed", text)
    if one.probability >= DECIDES > one.probability_without_fixes:
        text = (
            f"{one.name} reaches {DECIDES:.0%} only with credit for the fixes in {one.phase}. "
            f"With none, the chance that it is met is {chance(one.probability_without_fixes)}."
        )
        yield Caution("credited", text)
    if one.unscored:
        depends = (one.probability >= DECIDES) != (one.probability_with_unscored >= DECIDES)
        text = (
            f"{counted(one.unscored, 'incident')} in {one.phase} may count against {one.name}, "
            "with a score that is missing, pending or new. The chance that it is met is "
            f"{chance(one.probability)} with none counted, and "
            f"{chance(one.probability_with_unscored)} with all. Whether that reaches "
            f"{DECIDES:.0%} {'depends' if depends else 'does not depend'} on them."
        )
        yield Caution("unscored", text)


def cautions(status: Mapping[str, RequirementStatus]) -> tuple[Caution, ...]:
    return tuple(caution for one in status.values() for caution in _doubts(one))
