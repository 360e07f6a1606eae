"""The figures that stand under each result's headline."""

from collections.abc import Sequence
from functools import singledispatch

from ..beliefs.belief import Belief
from ..beliefs.evidence.combined import Evidence
from ..beliefs.reliability import AnyBelief, ReliabilityBelief
from ..components.system import System
from ..fleet.fit import FleetFit
from ..growth.learning.result import Learning
from ..growth.planning.plan import GrowthPlan
from ..growth.projection.projection import GrowthProjection
from ..growth.text import before_fixes
from ..oneshot.projection import OneShotProjection
from ..planning.analysis import Analysis
from ..planning.progress import Progress
from ..planning.sequential.tracking import SequentialProgress
from ..planning.text.plan_text import RISK_NAMES, Words
from ..result import Result, Verdict
from ..variants.fitting import VariantComparison
from ..wording import amount, chance, length_of, percent
from .fields import Glance, KeyFigure

_LEVEL = 0.8


def glance(result: Result, exposure_unit: str = "", verdict: Verdict | None = None) -> Glance:
    """Return a result at a glance. Its whole detail is kept, to be folded away.

    `verdict` replaces the result's own, as for one unit of a fleet, whose belief is the `result`.
    """
    headline, detail, cautions = verdict or result.verdict(exposure_unit)
    if shown := figures(result, exposure_unit):
        advice = _in_view(result, exposure_unit)
        rest = " ".join(detail.replace(advice, "").split())
        return Glance(headline, tuple(shown), cautions, rest, advice=advice)
    return Glance(headline, cautions=cautions, advice=detail)


def _in_view(result: Result, exposure_unit: str) -> str:
    """Return what a programme has still to achieve, or what a projection has learnt."""
    if isinstance(result, GrowthPlan) and result.standing:
        return result.standing.verdict(exposure_unit).detail
    if isinstance(result, GrowthProjection | OneShotProjection) and result.learning:
        return result.learning.verdict(exposure_unit).headline
    return ""


@singledispatch
def figures(result: Result, exposure_unit: str) -> Sequence[KeyFigure]:
    """Return at most three figures that the headline does not give. Many results need none."""
    return ()


def _median(belief: AnyBelief, exposure_unit: str, label: str = "", meaning: str = "") -> KeyFigure:
    name, value = belief.scale.name, belief.distribution.median()
    meaning = meaning or f"The {name} is as likely to be above this as below it."
    return KeyFigure(label or f"Median {name}", belief.scale.amount(value, exposure_unit), meaning)


def _interval(belief: AnyBelief, exposure_unit: str, level: float = _LEVEL) -> KeyFigure:
    scale, (low, high) = belief.scale, belief.distribution.interval(level)
    return KeyFigure(
        f"{percent(level)} interval",
        f"{scale.amount(low)} to {scale.amount(high, exposure_unit)}",
        f"The chance that the {scale.name} is in this range is {percent(level)}.",
    )


def _before_fixes(initial: AnyBelief, exposure_unit: str, phases: int) -> KeyFigure:
    start = "the test" if phases == 1 else "this phase"
    meaning = f"The median {initial.scale.name} at the start of {start}."
    return _median(initial, exposure_unit, before_fixes(phases), meaning)


@figures.register
def _of_belief(belief: Belief | ReliabilityBelief, exposure_unit: str) -> Sequence[KeyFigure]:
    return _median(belief, exposure_unit), _interval(belief, exposure_unit)


@figures.register
def _of_evidence(evidence: Evidence, exposure_unit: str) -> Sequence[KeyFigure]:
    return figures(evidence.belief, exposure_unit)


@figures.register
def _of_system(system: System, exposure_unit: str) -> Sequence[KeyFigure]:
    """Its headline already has the median and the interval."""
    top = system.blocks[system.blocks["inside"] == ""]
    shares = {
        "share": ("Most failures", "This block's share of the mean failure rate."),
        "variance_share": ("Most uncertainty", "This block's share of that rate's variance."),
    }
    largest = {name: top.iloc[int(top[name].argmax())] for name in shares}
    return [
        KeyFigure(f"{label}: {largest[name]['block']}", chance(largest[name][name]), meaning)
        for name, (label, meaning) in shares.items()
    ]


@figures.register
def _of_fleet(fit: FleetFit, exposure_unit: str) -> Sequence[KeyFigure]:
    return figures(fit.belief(), exposure_unit)


@figures.register
def _of_analysis(analysis: Analysis, exposure_unit: str) -> Sequence[KeyFigure]:
    belief = analysis.belief
    shown = [_median(belief, exposure_unit), _interval(belief, exposure_unit, analysis.level)]
    if analysis.doubt and analysis.prior is not None:
        applies = " It takes the earlier evidence as applying."
        meaning = "The chance of meeting the requirement, if the earlier evidence applies."
        plain = KeyFigure("Without the doubt", chance(analysis.probability_without_doubt), meaning)
        return plain, *(one._replace(meaning=one.meaning + applies) for one in shown)
    if analysis.objective_probability is not None:
        meaning = f"The chance that the {belief.scale.name} is above the objective."
        shown.append(
            KeyFigure("Meets the objective", chance(analysis.objective_probability), meaning)
        )
    return shown


@figures.register
def _of_progress(progress: Progress, exposure_unit: str) -> Sequence[KeyFigure]:
    if progress.status != "running":
        return figures(progress.belief, exposure_unit)
    left = Words(progress.belief.scale, exposure_unit).length(progress.remaining_exposure)
    return (
        KeyFigure("Still to run", left, "The test is passed if it gets that much further."),
        KeyFigure(
            "Failures to spare",
            f"{progress.remaining_failures:,}",
            "One more than this fails the test.",
        ),
        _median(progress.belief, exposure_unit),
    )


@figures.register
def _of_sequential(progress: SequentialProgress, exposure_unit: str) -> Sequence[KeyFigure]:
    if progress.belief is None:
        return ()
    if progress.status != "continue" or progress.pass_probability is None:
        return figures(progress.belief, exposure_unit)
    words, plan = Words(progress.plan.scale, exposure_unit), progress.plan
    meaning = "The chance that the test ends in an accept, given the results so far."
    following = progress.failures + 1
    danger = "At any time"
    if following <= plan.most_failures:
        line, word = float(plan.reject[following]), words.scale.word(exposure_unit)
        danger = f"By {length_of(line, word, 'down')}" if line > progress.exposure else "Not yet"
    return (
        KeyFigure("Chance of still passing", chance(progress.pass_probability), meaning),
        KeyFigure("Another failure rejects", danger, "When one more failure would end the test."),
        _median(progress.belief, exposure_unit),
    )


@figures.register
def _of_growth(growth: GrowthProjection, exposure_unit: str) -> Sequence[KeyFigure]:
    before = _before_fixes(growth.initial, exposure_unit, len(growth.arguments.phases))
    shown = [_interval(growth.belief, exposure_unit), before]
    if growth.potential:
        meaning = "The median MTBF if the modes not yet seen were found and fixed too."
        shown.append(_median(growth.potential, exposure_unit, "Growth potential", meaning))
    return [*shown[:2], *_published(growth.learning, exposure_unit)] if growth.learning else shown


@figures.register
def _of_one_shot(growth: OneShotProjection, exposure_unit: str) -> Sequence[KeyFigure]:
    before = _before_fixes(growth.initial, exposure_unit, growth.phase_count)
    shown = _interval(growth.belief, exposure_unit), before
    return *shown, *_published(growth.learning, exposure_unit)


def _published(learning: Learning | None, exposure_unit: str) -> Sequence[KeyFigure]:
    meaning = "The median from the published model, which takes the FEFs as stated."
    return (
        [_median(learning.published, exposure_unit, "Published model", meaning)] if learning else []
    )


@figures.register
def _of_growth_plan(plan: GrowthPlan, exposure_unit: str) -> Sequence[KeyFigure]:
    if plan.status == "out of reach":
        return ()  # so that its remedies stay in view
    name, meaning = RISK_NAMES["worst_risk"]
    return (
        KeyFigure(
            "Chance of passing",
            chance(plan.pass_probability or 0),
            "The chance that the operational test is passed, if the goal is reached.",
        ),
        KeyFigure(name, chance(plan.consumer_risk or 0), meaning),
        KeyFigure(
            "Growth potential",
            amount(plan.potential_mtbf, exposure_unit, 3),
            "The MTBF if every mode were found, and fixed as planned.",
        ),
    )


@figures.register
def _of_variants(comparison: VariantComparison, exposure_unit: str) -> Sequence[KeyFigure]:
    rows = comparison.table.dropna(subset="meets").sort_values("meets")
    if len(rows) < 2:
        return ()
    return [
        KeyFigure(
            f"{label}: {row['variant']}",
            chance(row["meets"]),
            "The chance that this variant meets the requirement.",
        )
        for label, row in (("Weakest", rows.iloc[0]), ("Strongest", rows.iloc[-1]))
    ]
