"""A review's sentences."""

from collections.abc import Mapping

from scipy import stats

from ..cautions import Caution
from ..wording import chance, counted, quoted
from .review import RequirementStatus

DECIDES = 0.8  # a requirement is called met at this chance
NOTES = (
    "The rate of all incidents comes from the latest phase alone, and is taken to be constant in "
    "it. The share of each class borrows from the other phases, as far as they agree.",
    "A fix gets no credit until the usage after it shows fewer failures.",
    "An availability takes its downtimes from all phases, and takes them to be lognormal.",
)


def headline(status: Mapping[str, RequirementStatus], probability: float) -> str:
    worst = min(status.values(), key=lambda one: one.probability)
    if len(status) == 1:
        return f"In {worst.phase}, the chance that {worst.name} is met is {chance(probability)}."
    return (
        f"In {worst.phase}, the chance that all {len(status)} requirements are met is "
        f"{chance(probability)}, and {worst.name} is the least sure, at "
        f"{chance(worst.probability)}."
    )


def left_out(name: str, by_column: Mapping[str, Mapping[str, int]]) -> tuple[str, ...]:
    parts = [
        ", ".join(f"{quoted(value)} ({n:,})" for value, n in counts.items()) + f" in {quoted(head)}"
        for head, counts in by_column.items()
        if counts
    ]
    if not parts:
        return ()
    return (f"{name} leaves out the incidents with {', or with '.join(parts)}.",)


def cautions(status: Mapping[str, RequirementStatus]) -> tuple[Caution, ...]:
    found = []
    for one in status.values():
        alone = stats.gamma.cdf(one.exposure / one.requirement, one.failures + 0.5)
        if not one.is_availability and one.probability >= DECIDES and alone < one.probability - 0.3:
            text = (
                f"{one.name} looks sure partly because it borrows from the other incidents and "
                f"phases. On its own {counted(one.failures, 'failure')} in {one.phase}, the chance "
                f"that it is met is {chance(float(alone))}."
            )
            found.append(Caution("borrowed", text))
        if not one.unscored:
            continue
        depends = (one.probability >= DECIDES) != (one.probability_with_unscored >= DECIDES)
        text = (
            f"{counted(one.unscored, 'incident')} in {one.phase} may count against {one.name}, "
            "with a score that is missing, pending or new. The chance that it is met is "
            f"{chance(one.probability)} with none counted, and "
            f"{chance(one.probability_with_unscored)} with all. Whether that reaches "
            f"{DECIDES:.0%} {'depends' if depends else 'does not depend'} on them."
        )
        found.append(Caution("unscored", text))
    return tuple(found)
