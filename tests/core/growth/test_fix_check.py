"""Failed fixes, the latest direct test, and the doubts that travel with a projection."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.core.growth.simulation import log_of
from tests.support import rebuilt

FIRST = {"mode": list("ABCD"), "failures": [20, 10, 2, 1], "fef": [0.8, 0.8, 0.7, 0]}
SECOND = {"mode": list("ABC"), "failures": [7, 4, 1], "fef": [0, 0, 0]}
PRIOR = rw.ModePrior(intensity=0.01, beta=0.002)


def second_phase(modes=SECOND, **options):
    first = rw.project_growth(FIRST, exposure=3000)
    return rw.project_growth(modes, exposure=1000, prior=first, **options)


def codes(result):
    return [caution.code for caution in result.cautions]


def one_mode(failures, fef=0.0, fixed_at=None, after=None):
    cells = {"failures": failures, "fef": fef, "fixed_at": fixed_at, "failures_after": after}
    return pd.DataFrame(cells, index=[0], dtype=float).assign(mode="A")


def test_fixes_that_did_nothing_are_named_and_uncertain_fefs_correct_them():
    growth = second_phase()
    # The MTBFs were computed separately.
    assert growth.belief.mtbf.ppf([0.5, 0.1, 0.9]) == pytest.approx([313, 252, 395], abs=0.5)
    alone = rw.classical_mtbf(failures=12, exposure=1000)
    assert (alone.mtbf, *alone.interval) == pytest.approx((83, 56, 128), abs=0.5)
    assert growth.belief.latest_test.mtbf == alone.mtbf
    assert (growth.fix_check.fits, growth.fix_check.failed) == (False, ("A", "B"))
    assert codes(growth) == codes(growth.belief) == ["fixes-failed", "test-disagrees"]
    failed, disagrees = growth.cautions
    assert all(words in failed for words in ("“A”", "“B”", "the model that learns"))
    assert "“C”" not in failed
    assert all(figure in disagrees for figure in ("313", "83.3"))

    learnt = second_phase(fef_sd=0.2)
    assert learnt.belief.mtbf.median() == pytest.approx(142, abs=0.5)
    assert codes(learnt) == ["fefs-lowered"]
    assert rebuilt(learnt.to_code()).belief == learnt.belief
    first = rw.project_growth(FIRST | {"fef_sd": [0.2, 0.2, 0.2, None]}, exposure=3000)
    in_table = rw.project_growth(SECOND, exposure=1000, prior=first)
    assert in_table.belief.mtbf.median() == learnt.belief.mtbf.median()


def test_fixes_that_worked_raise_nothing():
    growth = second_phase(SECOND | {"failures": [2, 0, 1]})
    assert (growth.fix_check.fits, growth.fix_check.failed, growth.cautions) == (True, (), ())
    assert rw.project_growth(FIRST, exposure=3000).fix_check.fits is None


def test_a_later_phase_keeps_the_uncertainty_unless_told_otherwise():
    first = rw.project_growth(FIRST, exposure=3000, fef_sd=0.2)
    for fef_sd, median in ((None, 142), (0, 313)):
        growth = rw.project_growth(SECOND, exposure=1000, prior=first, fef_sd=fef_sd)
        assert growth.belief.mtbf.median() == pytest.approx(median, abs=0.5)


@given(st.integers(1, 40), st.integers(0, 30), st.floats(0.05, 0.95), st.floats(0.05, 0.95))
def test_one_fix_against_scipy_within_a_phase_and_across_two(before, after, fef, share):
    fix, rest = 1000 * share, 1000 * (1 - share)
    within = rw.project_growth(
        one_mode(before + after, fef, fix, after), exposure=1000, prior=PRIOR
    )
    first = rw.project_growth(one_mode(before, fef), exposure=fix, prior=PRIOR)
    across = rw.project_growth(one_mode(after), exposure=rest, prior=first)
    unfixed = rw.project_growth(one_mode(before), exposure=fix, prior=PRIOR)
    at_start = rw.project_growth(one_mode(after, fef, 0), exposure=rest, prior=unfixed)
    own, modelled = (
        stats.nbinom(before, (fix + offset) / (fix + offset + (1 - fef) * rest))
        for offset in (0, 500)
    )
    for check in (within.fix_check, across.fix_check, at_start.fix_check):
        found = (*check.table.loc[0, ["chance", "expected"]], check.total_chance)
        assert found == pytest.approx((own.sf(after - 1), modelled.mean(), modelled.sf(after - 1)))


def test_the_total_with_uncertain_fefs_against_simulation():
    generator, modes = np.random.default_rng(0), SECOND | {"failures": [3, 2, 1]}
    first = rw.project_growth(FIRST, exposure=3000, prior=PRIOR, fef_sd=0.1)
    check = rw.project_growth(modes, exposure=1000, prior=first).fix_check
    rates = generator.gamma([20, 10, 2], 1 / 3500, (200_000, 3))
    kept = generator.beta([3, 3, 6], [12, 12, 14], rates.shape)
    totals = generator.poisson(1000 * rates * kept).sum(1)
    assert check.total_chance == pytest.approx((totals >= 6).mean(), rel=0.05)


def test_many_fixes_can_fail_together_with_none_named():
    modes = {"mode": range(30), "failures": 2, "fef": 0.7}
    first = rw.project_growth(modes, exposure=1000, prior=rw.ModePrior(intensity=0.06, beta=0.002))
    growth = rw.project_growth(modes | {"failures": 1, "fef": 0}, exposure=1000, prior=first)
    assert (growth.fix_check.fits, growth.fix_check.failed) == (False, ())
    assert "No single fix stands out" in growth.describe()


def test_a_second_fix_is_not_blamed_for_the_first():
    growth = "bayes"
    for modes in (one_mode(30, 0.9), one_mode(30, 0.7), one_mode(9)):
        growth = rw.project_growth(modes, exposure=1000, prior=growth)
    table = growth.fix_check.table
    assert table[["phase", "before", "after", "failed"]].to_numpy().tolist() == [
        [1, 30, 30, True],
        [2, 30, 9, False],
    ]
    assert table["expected"][1] == pytest.approx(9)


def test_a_fix_with_unknown_failures_after_it_is_checked_only_by_the_next_phase():
    first = rw.project_growth(one_mode(12, 0.8, 500), exposure=1000, prior=PRIOR, fef_sd=0.2)
    assert first.fix_check.fits is None
    assert any("are not given for “A”" in note for note in first.notes)
    check = rw.project_growth(one_mode(15), exposure=1000, prior=first).fix_check
    assert check.table["expected"][0] == pytest.approx(12 * 200 / (500 + 600))
    assert check.failed == ("A",)


def test_a_small_last_fix_does_not_hide_that_the_model_missed_the_test():
    growth = second_phase(SECOND | {"fef": [0, 0, 0.1]})
    assert (growth.belief.latest_test, growth.initial.latest_test.failures) == (None, 12)
    for belief in (growth.belief, growth.initial, growth.potential):
        assert codes(belief).count("test-disagrees") == 1


def test_a_log_gives_the_testing_since_the_last_fix():
    log = log_of("AB", [[50, 100, 400, 700], [300, 900]], 1000)
    growth = rw.project_growth(log, fixes={"mode": ["A"], "fef": [0.5], "fixed_at": [400]})
    test = growth.belief.latest_test
    assert (test.failures, test.exposure, growth.initial.latest_test) == (2, 600, None)
    assert rebuilt(growth.belief.to_code()) == growth.belief


def test_a_readers_doubt_reaches_all_that_is_made_from_the_log():
    doubt = rw.Caution("doubt-event", "A column is in doubt.")
    log, fixes = rw.datasets.simulated_growth_test()
    first = rw.project_growth(log.with_cautions(doubt), fixes=fixes)
    later = rw.project_growth(one_mode(1), exposure=20, prior=first)
    results = [first.gap_check(), first.fef_needed(target=50), rw.compare_growth(first)]
    results.append(rw.check_constant_rate(first.initial, log.with_cautions(doubt)))
    for growth in (first, later):
        results += [growth, growth.belief, growth.initial, growth.potential]
        results += [growth.discovery_check, growth.fix_check]
    assert [result.cautions.count(doubt) for result in results] == [1] * len(results)


def test_windows_and_censored_lives_are_refused_by_name():
    plain = log_of("A", [np.arange(10, 130, 10)], 200)
    windows = plain.watched().assign(start=300.0, end=500.0)
    late = replace(plain, failures=plain.failures.eval("time = time + 300"), windows=windows)
    censored = replace(plain, failures=plain.failures.assign(earliest=0.0))
    for log, words in ((late, "late entry"), (censored, "censored lives")):
        with pytest.raises(rw.InputError, match=f"The growth projection cannot use .*{words}"):
            rw.project_growth(log)
    prior = rw.Belief.gamma(shape=2, rate=40)
    assert rw.check_constant_rate(prior, late) == rw.check_constant_rate(prior, plain)
    with pytest.raises(rw.InputError, match="The chi-square check cannot use"):
        rw.check_constant_rate(prior, censored)


def test_a_longer_operational_test_can_raise_a_plans_goal_and_the_plan_says_why():
    programme = {"initial_mtbf": 180, "requirement": 220, "fef": 0.7, "management_strategy": 0.95}
    programme |= {"degradation": rw.Degradation.max_entropy(0.2), "phases": [7500]}
    short, long = (
        rw.plan_growth(**programme, ot_exposure=length, consumer_risk=0.2, producer_risk=0.3)
        for length in (250, 1000)
    )
    assert (round(short.goal_mtbf), round(long.goal_mtbf)) == (337, 368)
    assert any("can raise the goal" in note for note in long.notes)
    assert "worst-pass risk is 13.4%" in long.describe()
    assert long.average_risk < long.consumer_risk
