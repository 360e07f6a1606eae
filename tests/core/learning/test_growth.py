"""The growth model that learns. Values marked "computed" come from a separate grid calculation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.core.growth.learning import nodes
from tests.core.growth.simulation import log_of

FIRST = {"mode": list("ABCD"), "failures": [20, 10, 2, 1], "fef": [0.8, 0.8, 0.7, 0]}
LATER = {"mode": list("ABC"), "failures": [7, 4, 1], "fef": [0, 0, 0]}


def points(belief):
    return belief.distribution.ppf([0.1, 0.5, 0.9])


def codes(result):
    return [caution.code for caution in result.cautions]


def project(*phases, **options):
    growth = options.pop("prior", "bayes")
    for table, exposure in phases:
        growth = rw.project_growth(table, exposure=exposure, prior=growth, **options)
    return growth


def test_the_computed_values():
    first = rw.project_growth(FIRST, exposure=3000, model="learning")
    assert points(first.belief) == pytest.approx([110.0, 277.9, 446.9], rel=5e-4)
    assert points(first.learning.published) == pytest.approx([272.7, 362.1, 495.7], abs=0.05)
    assert not first.learning.tested
    second = rw.project_growth(LATER, exposure=1000, prior=first)  # which keeps the model
    assert points(second.belief) == pytest.approx([73.1, 100.2, 137.2], abs=0.07)
    assert second.learning.worked == pytest.approx(0.286, abs=5e-4)
    assert second.learning.shifts["factor"].tolist() == pytest.approx([1.28], abs=5e-3)
    assert "The fixes have worked about 30% as well as stated." in second.describe()
    assert "gives a median MTBF of 313 hours" in second.describe("hours")
    assert eval(second.to_code()).belief == second.belief


def test_the_default_is_still_the_published_model():
    growth = rw.project_growth(FIRST, exposure=3000)
    assert growth.learning is None
    assert growth.belief.mtbf.median() == pytest.approx(362.1, abs=0.05)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({}, "fixes-failed"),
        ({"fef_sd": 0.2}, "fefs-lowered"),
        ({"model": "learning"}, "fixes-fell-short"),
        ({"model": "learning", "fef_sd": 0.2}, "fixes-fell-short"),
    ],
)
def test_no_remedy_silences_the_warning_that_a_fix_failed(options, code):
    first = {"mode": list("ABCD"), "failures": [12, 6, 3, 1], "fef": [0.8, 0.7, 0.7, 0]}
    later = {"mode": list("AB"), "failures": [6, 1], "fef": [0, 0]}
    growth = project((first, 3000), (later, 1500), **options)
    assert growth.fix_check.failed == ("A",)
    assert code in codes(growth)


def test_three_phases_with_fixes_within_them_against_brute_force():
    """Draw the share and the shifts from their priors, and sum over each rate on a grid."""
    beta, size, lengths = 0.004, 3.0, [1000, 600, 800]
    # By mode and phase: failures before the fix and after it, the FEF, and when it went in.
    record = {
        "A": [(6, 3, 0.8, 400), (2, 0, 0, 600), (3, 1, 0.5, 500)],
        "B": [(3, 0, 0.7, 1000), (2, 0, 0.6, 600), (1, 0, 0, 800)],
        "C": [(0, 0, 0, 1000), (1, 0, 0, 600), (2, 0, 0.9, 800)],
    }
    generator, count = np.random.default_rng(0), 30_000
    worked = np.where(generator.random(count) < 0.5, 1, generator.random(count))
    steps = generator.normal(0, 0.7, (2, count)) * (generator.random((2, count)) < 0.5)
    shifts = np.exp([0 * worked, *steps.cumsum(0)])
    exposure = lengths @ shifts
    weights = (1 + beta * exposure) ** -size
    mean = shifts[-1] * size / (1 / beta + exposure)
    rates = np.geomspace(1e-5, 0.2, 40)[:, None]
    for phases in record.values():
        chance, level = np.exp(-rates / beta), 1.0
        for (before, after, fef, at), length, shift in zip(phases, lengths, shifts, strict=True):
            early, level = shift * level * rates, level * (1 - worked * fef)
            late = shift * level * rates
            chance = (
                chance * early**before * late**after * np.exp(-early * at - late * (length - at))
            )
        weights = weights * chance.sum(0)
        mean += (chance * late).sum(0) / chance.sum(0)
    weights /= weights.sum()

    def table(phase):
        before, after, fef, at = np.array([own[phase] for own in record.values()]).T
        columns = {"failures": before + after, "fef": fef, "fixed_at": at, "failures_after": after}
        return {"mode": list(record)} | columns, lengths[phase]

    prior = rw.ModePrior(intensity=size * beta, beta=beta)
    growth = project(*map(table, range(3)), prior=prior, model="learning")
    assert growth.belief.rate.mean() == pytest.approx(weights @ mean, rel=0.01)
    assert growth.learning.worked == pytest.approx(weights @ worked, abs=0.01)
    assert growth.learning.shifts["factor"].tolist() == pytest.approx(np.exp(steps) @ weights, 0.01)


def test_a_fix_whose_later_failures_are_not_given_is_summed_over_every_split():
    prior = rw.ModePrior(intensity=0.01, beta=0.004)
    table = {"mode": ["A"], "failures": [5], "fef": [0.8], "fixed_at": [300]}
    worked = np.append((np.arange(2000) + 0.5) / 2000, 1)
    since = 700 * (1 - 0.8 * worked)
    # The mode was fixed because it had failed, so at most four of the five came later.
    weights = stats.binom.cdf(4, 5, since / (300 + since)) * ((300 + since) / (550 + since)) ** 5
    weights[-1] *= 2000
    growth = rw.project_growth(table, exposure=1000, prior=prior, model="learning")
    assert growth.learning.worked == pytest.approx(np.average(worked, weights=weights), rel=1e-5)


@pytest.mark.parametrize("phases", [4, pytest.param(10, marks=pytest.mark.slow)])
def test_thinning_the_rule_changes_little(phases, monkeypatch):
    generator = np.random.default_rng(phases)
    tables = [
        ({"mode": range(8), "failures": generator.poisson(2, 8), "fef": 0.3 * (p % 2)}, 500)
        for p in range(phases)
    ]
    earlier = project(*tables[:-1])
    thin = project(tables[-1], prior=earlier, model="learning")
    monkeypatch.setattr(nodes, "_MOST_NODES", 60_000)
    full = project(tables[-1], prior=earlier, model="learning")
    assert points(thin.belief) == pytest.approx(points(full.belief), rel=0.01)


def test_with_very_many_failures_it_finds_the_true_share_and_shift():
    fefs, counts = np.array([0.9, 0.5, 0]), np.full(3, 100_000)
    first = {"mode": list("ABC"), "failures": counts, "fef": fefs}
    later = first | {"failures": (1.5 * counts * (1 - 0.4 * fefs)).round(), "fef": 0}
    growth = project((first, 1e6), (later, 1e6), model="learning")
    assert growth.learning.worked == pytest.approx(0.4, abs=0.002)
    assert growth.learning.shifts["factor"][0] == pytest.approx(1.5, abs=0.002)
    assert "in phase 2 were about 50% higher" in growth.describe()
    total = later["failures"].sum()
    assert growth.belief.rate.std() * 1e6 == pytest.approx(total**0.5, rel=0.03)


def test_the_tables_and_the_advice_follow_the_model():
    def fixed(fef):
        return project((FIRST, 3000), (LATER | {"fef": [fef, 0, 0]}, 1000), model="learning")

    none, some = fixed(0), fixed(0.7)
    medians = [growth.belief.mtbf.median() for growth in (none, some)]
    assert some.steps()["mtbf"].tolist() == pytest.approx(medians, rel=2e-3)
    assert none.ranked_fixes(fef=0.7)["gain"][0] == pytest.approx(np.diff(medians)[0], rel=0.02)
    assert none.fef_needed(target=medians[1], modes=["A"]).fef == pytest.approx(0.7, abs=0.01)
    assert some.modes["share"].sum() + some.unseen_share == pytest.approx(1)
    # New modes first come at the rate of those not yet seen.
    unseen = some.unseen_share * some.belief.rate.mean()
    assert some.new_modes(exposure=1)["expected"][0] == pytest.approx(unseen, rel=0.02)


def test_the_check_on_gaps_uses_the_rates_that_were_learnt():
    times = np.random.default_rng(0).uniform(0, 500, (2, 40))
    log = log_of("AB", np.sort(times), 500)
    first = rw.project_growth(FIRST, exposure=3000)
    assert not rw.project_growth(log, prior=first).gap_check().fits
    assert rw.project_growth(log, prior=first, model="learning").gap_check().fits


def test_an_fefs_own_spread_counts_until_the_fix_is_tested_and_then_is_said_not_to():
    spread = FIRST | {"fef_sd": [0.2, 0.2, 0.2, None]}
    wide, plain = (project((table, 3000), model="learning") for table in (spread, FIRST))
    assert wide.belief.rate.var() > plain.belief.rate.var()
    assert wide.belief.rate.mean() == pytest.approx(plain.belief.rate.mean())
    assert "is not used for “A”, “B” and “C”" in project((LATER, 1000), prior=wide).to_text()


@pytest.mark.parametrize(
    ("options", "words"),
    [({"model": "learn"}, "must be one of"), ({"prior": "empirical"}, "empirical Bayes")],
)
def test_refusals(options, words):
    with pytest.raises(rw.InputError, match=words):
        rw.project_growth(FIRST, exposure=3000, **{"model": "learning"} | options)
    with pytest.raises(rw.InputError, match=words):
        rw.project_one_shot(FIRST, trials=300, **{"model": "learning"} | options)


MODE = st.tuples(st.integers(0, 40), st.sampled_from([0, 0.3, 0.99]), st.sampled_from([0.2, 1]))
PHASE = st.tuples(st.lists(MODE, min_size=3, max_size=3), st.sampled_from([1, 100, 10_000]))


@settings(max_examples=20)
@given(st.lists(PHASE, min_size=1, max_size=4))
def test_any_record_gives_an_answer_that_the_order_of_its_rows_does_not_change(phases):
    def tables(step):
        yield {"mode": ["Z"], "failures": [2], "fef": [0.5]}, 100
        for modes, length in phases:
            failures, fefs, shares = np.array(modes[::step]).T
            columns = {"failures": failures, "fef": fefs, "fixed_at": shares * length}
            yield {"mode": list("ABC")[::step]} | columns, length

    def answer(step):
        *earlier, last = tables(step)
        growth = project(last, prior=project(*earlier), model="learning")
        assert 0 < growth.learning.worked <= 1
        return points(growth.belief)

    assert (np.diff(forward := answer(1)) > 0).all()
    assert answer(-1) == pytest.approx(forward, rel=1e-4)


SHOTS = {"mode": list("ABC"), "failures": [9, 4, 1], "fef": [0.8, 0.8, 0]}


def test_two_one_shot_phases_as_stated_match_the_exact_model_of_one_with_a_fix_in_it():
    prior = rw.OneShotPrior(reliability=0.75, strength=10)
    whole = SHOTS | {"failures": [12, 5, 1], "fixed_at": [40, 40, None]}
    exact = rw.project_one_shot(whole | {"failures_after": [3, 1, None]}, trials=70, prior=prior)
    first = rw.project_one_shot(SHOTS, trials=40, prior=prior)
    later = {"mode": list("AB"), "failures": [3, 1], "fef": [0, 0]}
    second = rw.project_one_shot(later, trials=30, prior=first)
    assert 1 - points(second.belief) == pytest.approx(1 - points(exact.belief), rel=0.02)
    assert second.unseen == pytest.approx(exact.unseen, rel=1e-3)
    assert second.modes["rate"].tolist() == pytest.approx(exact.modes["rate"].tolist(), rel=0.02)


def test_a_one_shot_system_learns_that_its_fixes_failed():
    first = rw.project_one_shot(SHOTS, trials=60, model="learning")
    later = {"mode": list("AB"), "failures": [9, 4], "fef": [0, 0]}
    second = rw.project_one_shot(later, trials=60, prior=first)
    low, high = second.reliability.interval(0.8)
    assert low < 47 / 60 < high < second.learning.published.reliability.ppf(0.1)
    assert second.learning.worked < 0.4
    assert codes(second) == ["fixes-fell-short"]
    assert eval(second.to_code()).reliability.median() == second.reliability.median()
    with pytest.raises(rw.InputError, match="FEF cannot be 1"):
        rw.project_one_shot(
            later, trials=9, prior=rw.project_one_shot(SHOTS | {"fef": 1}, trials=60)
        )
