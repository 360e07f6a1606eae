"""The sentences about planning a test."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ...beliefs.direct_test import DirectTest
from ...beliefs.reliability import AnyBelief
from ...beliefs.scales import MTBF, RELIABILITY, Scale
from ...cautions import Caution
from ...wording import (
    amount,
    chance,
    failure_count,
    figure,
    length_of,
    percent,
    reliability_of,
    stated,
    with_a,
)
from ..plan import Plan


class RiskName(NamedTuple):
    """What a page calls a risk, and a sentence that defines it."""

    name: str
    meaning: str


RISK_NAMES = {
    "consumer_risk": RiskName(
        "Average consumer's risk",
        "The chance that the system is short of the requirement, on average over all the results "
        "that pass.",
    ),
    "worst_risk": RiskName(
        "Worst-pass risk",
        "The chance that the system is short of the requirement after the worst result that "
        "passes.",
    ),
    "classical_consumer_risk": RiskName(
        "Classical consumer's risk",
        "The chance that a system exactly at the requirement passes, whatever the evidence.",
    ),
    "producer_risk": RiskName(
        "Producer's risk", "The chance that a system that has failed the test meets the objective."
    ),
    "fail_probability": RiskName(
        "Chance of failing", "The chance that the test is failed, given the earlier evidence."
    ),
    "classical_producer_risk": RiskName(
        "Classical producer's risk",
        "The chance that a system exactly at the objective fails, whatever the evidence.",
    ),
}
DIFFERENT_QUESTIONS = "Classical and posterior risks answer different questions. " + " ".join(
    f"{RISK_NAMES[key].name}: {RISK_NAMES[key].meaning}"
    for key in ("classical_consumer_risk", "consumer_risk", "worst_risk")
)

CONSTANT_RATE, INDEPENDENT = MTBF.law, RELIABILITY.law
WORST_PASS_RULE = (
    "Here the worst result that passes must meet the consumer's risk. By default an assurance plan "
    "averages the risk over all results that pass, and so can allow more failures."
)

TEST_NEEDED = "The earlier evidence alone does not show the requirement, so a test is needed."
CONFIRM_FIRST = "A confirming test is needed."
IMPROVE_FIRST = "The system needs improving before a test is worth running."
LIMITS_TOO_TIGHT = "No plan within these limits is worth running."
NOT_WORTH_RUNNING = "This test is not worth running, since it is passed under 10% of the time."
SEPARATE_THRESHOLDS = "To get one, set the objective further above the requirement."
RELAX_LIMITS = "To get one, allow a longer test with more failures."

RESTS_ON_EVIDENCE = Caution(
    "untested",
    "This rests wholly on the earlier evidence applying to the system as it will be used. If it "
    "may not, run the confirming test.",
)
FEW_FAILURES = Caution(
    "few-failures",
    "The evidence is worth under three failures, so this answer leans on the choice of prior. "
    "Compare the classical bound with the requirement, or run the confirming test.",
)
SPLIT_CHANGING_RATE = Caution(
    "split-changing-rate",
    "The failure rate changes with use, so it matters how many units share the test. Check that "
    "the belief was made for the same number of units.",
)
HOPELESS = Caution(
    "unlikely-to-pass",
    "This test is passed under 10% of the time, so it is not worth running. The system needs "
    "improving first, or the test must be longer.",
)
PASS_BANDS = {
    "low": Caution(
        "likely-to-fail", "The system is more likely to fail this test than to pass it."
    ),
    "suspicious": Caution(
        "says-little",
        "A test this likely to be passed says little. Check the prior and requirement.",
    ),
}


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def risk_name(key: str) -> str:
    """Return a risk's name for the middle of a sentence."""
    return RISK_NAMES[key].name.lower()


def assumptions(belief: AnyBelief) -> tuple[str, ...]:
    """Return the belief's notes, and how failures are taken to come unless they say otherwise."""
    return (*belief.notes, belief.scale.law) if belief.form.constant_rate else belief.notes


def more_units(units: int | None) -> str:
    if units is None:
        return "More units alone would not give one. Improve the system first."
    return f"To get one, share the test among at least {units:,} new units."


def doubt_notes(doubt: float) -> tuple[str, ...]:
    note = (
        f"The risks allow for {with_a(percent(doubt))} chance that the earlier evidence does not "
        "apply, with the truth then wherever it hurts most. The chance of passing does not."
    )
    return (note,) if doubt else ()


def within(probability: float, error: float | None) -> str:
    """Return a chance, with its Monte Carlo standard error if it has one."""
    return chance(probability) + ("" if error is None else f" ± {max(0.1, 100 * error):.1f}")


def _column(columns: Mapping[str, Any], name: str) -> str:
    return within(columns[name], columns.get(f"{name}_error"))


def many_plans(plans: int, shown: int) -> str:
    first = f"The first {shown} are shown." if plans > shown else ""
    return sentences(f"Posterior risks of {plans:,} plans.", first)


def not_feasible(limits: Mapping[str, float], *, late: bool) -> Caution:
    faults = ["It runs past the longest test allowed."] if late else []
    faults += [f"Its {risk_name(k)} is above the limit of {percent(v)}." for k, v in limits.items()]
    return Caution("not-feasible", sentences("This plan is not feasible.", *faults))


def marginal_pass(allowed: int, risk: float) -> Caution:
    return Caution(
        "marginal-pass",
        f"After a pass with exactly {failure_count(allowed)}, the system is more likely than not "
        f"to be short of the requirement ({chance(risk)}). To protect every pass, limit the "
        "worst-pass risk in place of the average.",
    )


def weak_test(scale: Scale, passing: float) -> Caution:
    return Caution(
        "weak-test",
        f"A system {scale.weak_system} would pass this test {chance(passing)} of the time. The "
        "test is short only because it trusts the earlier evidence. If that may not apply, add "
        "doubt.",
    )


def capped_failures(most: int) -> Caution:
    return Caution(
        "max-failures",
        f"The limit of {failure_count(most)} allowed decided this plan. Allowing more "
        "failures would give a longer test that is more likely to be passed.",
    )


def _weight_advice(effect: str) -> Caution:
    return Caution(
        "weight-shortened",
        "The weight on the earlier evidence has "
        + effect
        + ". A lower weight is not more cautious, "
        "since it also leaves more room for a very good system. If the evidence may not apply, "
        "give it full weight and add doubt.",
    )


def weight_shortened(scale: Scale, full: float, now: float) -> Caution:
    if math.isinf(full):
        return _weight_advice("given a plan where full weight gives none")
    before = length_of(full)
    return _weight_advice(f"shortened this test, from {before} to " + Words(scale).length(now))


def weight_eased(allowed: int) -> Caution:
    return _weight_advice(f"raised the pass mark to {failure_count(allowed)}")


def latest_test_short(scale: Scale, test: DirectTest, requirement: float) -> Caution:
    return Caution(
        "latest-test-short",
        f"On its own, {test.name} "
        + scale.own_result(test)
        + ", which is under the requirement of "
        + scale.stated(float(f"{requirement:.6g}"))  # it may have been worked out from a mission
        + ". Run a confirming test before relying on the other evidence.",
    )


def confirm_first(test: str, short: str, bound: str, risk: float) -> tuple[str, str]:
    return (
        f"{CONFIRM_FIRST} {test}",
        sentences(
            f"That is the shortest test that shows the requirement by itself, with "
            f"{percent(1 - risk)} confidence. {short}, but the evidence does not agree with "
            "direct testing, so it cannot stand in for a test.",
            bound,
        ),
    )


def evidence_suffices(test: str, short: str, bound: str, risk: float) -> tuple[str, str]:
    headline = f"{short}, within the consumer's risk of {percent(risk)}."
    return headline, sentences(bound, offer(test))


def offer(test: str) -> str:
    """Offer the confirming test, given as an instruction."""
    return f"The shortest confirming test uses no earlier evidence: {test[0].lower()}{test[1:]}"


def accept(limit: str, risk: float) -> str:
    whose = "producer's" if limit == "producer_risk" else "consumer's"
    rounded = figure(100 * risk, 3, "up")
    return f"accept a {whose} risk of {rounded}%" if float(rounded) < 100 else ""


def long_shot(way: str) -> str:
    return f"For the system as it is, even a 10% chance of passing needs you to {way}."


def remedies(ways: Sequence[str]) -> str:
    return f"To get one, {', or '.join(filter(None, ways))}." if any(ways) else ""


@dataclass(frozen=True)
class Words:
    """Writes a scale's values in the user's unit, and as a mission's chance if there is one."""

    scale: Scale
    exposure_unit: str = ""
    mission: float | None = None

    def length(self, exposure: float) -> str:
        """A computed length is rounded up, which keeps the consumer's risk."""
        return length_of(exposure, self.scale.word(self.exposure_unit))

    def given_length(self, exposure: float) -> str:
        return stated(exposure, self.scale.word(self.exposure_unit))

    def threshold(self, value: float) -> str:
        if self.mission is None:
            return self.scale.stated(value, self.exposure_unit)
        # Such an MTBF was worked out from the mission, so its later digits mean nothing.
        return f"{amount(value, self.exposure_unit)}{self._as_mission(value)}"

    def estimate(self, value: float) -> str:
        return f"{self.scale.amount(value, self.exposure_unit)}{self._as_mission(value)}"

    def _as_mission(self, mtbf: float) -> str:
        if self.mission is None or not 0 < mtbf < math.inf:
            return ""
        finishing = reliability_of(math.exp(-self.mission / mtbf))
        return f" (a mission of {self.given_length(self.mission)} finished {finishing} of the time)"

    def short_of(self, requirement: float) -> str:
        return f"the chance that the {self.scale.name} is below {self.threshold(requirement)}"

    def instruction(self, exposure: float, allowed: int, units: int = 1) -> str:
        shared = f" ({self.length(exposure / units)} on each of {units:,} units)"
        accepted = f"up to {failure_count(allowed)}" if allowed else "no failures"
        return (
            f"Test for {self.length(exposure)}{shared if units > 1 else ''} and accept {accepted}."
        )

    def the_plan(self, plan: Plan) -> str:
        allowed = failure_count(plan.allowed_failures)
        return f"It runs for {self.length(plan.exposure)} and allows {allowed}."

    def risks(
        self,
        columns: Mapping[str, Any],
        allowed: int,
        requirement: float,
        objective: float | None,
        doubt: float,
    ) -> str:
        average, worst = (
            f"{_column(columns, key)} ({risk_name(key)})" for key in ("consumer_risk", "worst_risk")
        )
        marginal = f"exactly {failure_count(allowed)}" if allowed else "the only result that passes"
        parts = [
            f"The chance of passing is {_column(columns, 'pass_probability')}.",
            f"On average after a pass, {self.short_of(requirement)} is {average}.",
            f"After {marginal}, it is {worst}.",
        ]
        if objective is not None:
            parts.append(
                f"After a fail, the chance that it is above {self.threshold(objective)} is "
                f"{_column(columns, 'producer_risk')} ({risk_name('producer_risk')})."
            )
        if doubt:
            parts.append(f"These risks allow for {percent(doubt)} doubt about the evidence.")
        if "consumer_risk_error" in columns:
            parts.append("Each ± is a Monte Carlo standard error, in points.")
        return sentences(*parts)

    def classical_passes(self, requirement: float, at_requirement: float, at_half: float) -> str:
        half = self.scale.half_of(requirement)
        return (
            f"A system exactly at the requirement would pass {chance(at_requirement)} of the time "
            f"({risk_name('classical_consumer_risk')}), and one {half} would pass "
            f"{chance(at_half)} of the time."
        )

    def chance_short_now(self, requirement: float, columns: Mapping[str, Any], doubt: float) -> str:
        """Return a sentence without its full stop."""
        doubted = f", with {percent(doubt)} doubt" if doubt else ""
        risk = _column(columns, "consumer_risk")
        return f"On the earlier evidence alone{doubted}, {self.short_of(requirement)} is {risk}"

    def classical_bound(self, test: DirectTest | None, bound: float | None, risk: float) -> str:
        if test is None or bound is None:
            return "No direct test of the system is behind it, so there is no classical bound."
        return (
            f"With no prior, {test.name} shows at least {self.estimate(bound)} with "
            f"{percent(1 - risk)} confidence (the classical bound)."
        )

    def no_plan(self, longest: float | None, *, both: bool) -> str:
        limit = f" within {self.given_length(longest)}" if longest else ""
        risks = "both risks" if both else "the consumer's risk"
        return f"No plan meets {risks}{limit}."

    def allow(self, plan: Plan, most_failures: int, longest: float | None) -> str:
        changes = []
        if plan.allowed_failures > most_failures:
            changes.append(f"up to {failure_count(plan.allowed_failures)}")
        if plan.exposure > (longest or math.inf):
            changes.append(f"a test of {self.length(plan.exposure)}")
        return f"allow {' and '.join(changes)}"

    def best_plan(self, plan: Plan, passing: float) -> str:
        return (
            f"The system is far more likely to fail than to pass. Even with "
            f"{failure_count(plan.allowed_failures)} allowed in {self.length(plan.exposure)}, the "
            f"chance of passing is {chance(passing)}."
        )

    def improve(self, median: float, gain: tuple[float, float]) -> str:
        factor, needed = gain
        return (
            f"For an even chance of passing, the median {self.scale.name} must rise from "
            f"{self.scale.amount(median)} to {self.estimate(needed)}, which takes "
            f"{figure(100 * (1 - 1 / factor), 3, 'up')}% fewer failures."
        )

    def pass_mark(
        self, exposure: float, allowed: int, passing: float, requirement: float, risk: float
    ) -> tuple[str, str]:
        return (
            f"A test of {self.given_length(exposure)} can allow {failure_count(allowed)}.",
            f"The chance of passing is {chance(passing)}. After exactly {failure_count(allowed)}, "
            f"{self.short_of(requirement)} is {chance(risk)} ({risk_name('worst_risk')}).",
        )

    def too_short(
        self, exposure: float, requirement: float, risk: float, limit: float
    ) -> tuple[str, str]:
        return (
            f"A test of {self.given_length(exposure)} is too short to show the requirement.",
            f"Even with no failures, {self.short_of(requirement)} is {chance(risk)}: over the "
            f"{percent(limit)} limit.",
        )

    def sure_pass(
        self, exposure: float, allowed: int, requirement: float, risk: float
    ) -> tuple[str, str]:
        test = f"A test of {self.given_length(exposure)}"
        return (
            f"{test} is passed by any result that the belief expects.",
            f"Even after {failure_count(allowed)}, {self.short_of(requirement)} is {chance(risk)}.",
        )

    def confirm_mark(self, exposure: float, allowed: int, classical: int, test: str) -> str:
        alone = "is too short to show the requirement"
        if classical >= 0:
            alone = f"can allow {failure_count(classical)}"
        return (
            f"On the earlier evidence, a test of {self.given_length(exposure)} could allow "
            f"{failure_count(allowed)}, but that evidence does not agree with direct testing. "
            f"Without it, the same test {alone}. {offer(test)}"
        )
