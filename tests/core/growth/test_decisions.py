"""What a projection says about fixes, further testing and its own fit."""

import numpy as np
import pytest
from scipy import special, stats

import relwidgets as rw
from relwidgets import datasets
from tests.core.growth import simulation
from tests.support import VEHICLE_PRIOR

MODES = datasets.wayne_growth_test()
PRIOR = rw.ModePrior(intensity=0.01, beta=0.002)


def project(modes=MODES, prior=PRIOR):
    return rw.project_growth(modes, exposure=4375, prior=prior)


def with_fef(names, fef):
    return MODES.assign(fef=MODES["fef"].mask(MODES["mode"].isin(names), fef))


@pytest.mark.parametrize("prior", [PRIOR, "bayes"])
def test_steps_run_from_the_initial_belief_to_the_projected(prior):
    growth = project(prior=prior)
    steps = growth.steps(level=0.9)
    assert steps[["exposure", "fixes"]].to_numpy().tolist() == [[0, 0], [2500, 1], [4375, 7]]
    only_early = project(with_fef(set(MODES["mode"]) - {"8"}, 0), prior).belief
    for row, belief in enumerate([growth.initial, only_early, growth.belief]):
        expected = belief.mtbf.ppf([0.5, 0.05, 0.95])
        assert steps.loc[row, ["mtbf", "low", "high"]].tolist() == pytest.approx(expected)


@pytest.mark.parametrize("prior", [PRIOR, "bayes"])
def test_each_gain_is_what_editing_the_table_gives(prior):
    growth = project(prior=prior)
    ranked, median = growth.ranked_fixes(fef=0.6), growth.belief.mtbf.median()
    assert ranked["gain"].is_monotonic_decreasing
    assert ranked["mode"][:2].tolist() == ["3", "12"]
    for row in ranked[ranked["mode"] != "8"].itertuples():  # its fix also changed the evidence
        other = project(with_fef([row.mode], 0 if row.planned else 0.6), prior)
        assert row.gain == pytest.approx(abs(other.belief.mtbf.median() - median))


@pytest.mark.parametrize("prior", [PRIOR, "bayes"])
@pytest.mark.parametrize(("modes", "target"), [(["3", "12"], 150), ("planned", 105)])
def test_the_fef_needed_just_reaches_the_target(prior, modes, target):
    needed = project(prior=prior).fef_needed(target=target, modes=modes, probability=0.7)
    assert 0 < needed.fef < 1
    assert project(with_fef(needed.modes, needed.fef), prior).belief.mtbf.sf(
        target
    ) == pytest.approx(0.7)
    best = project(with_fef(needed.modes, 1), prior).belief.mtbf.isf(0.7)
    assert needed.best_mtbf == pytest.approx(best)


def test_a_target_out_of_reach_or_already_met():
    assert project().fef_needed(target=500).fef is None
    assert "With an FEF of 1" in project().fef_needed(target=500).describe()
    assert project().fef_needed(target=50, modes="all").fef == 0
    for modes, words in ((["99"], "among those"), ("some", "or a list"), ([], "None of")):
        with pytest.raises(rw.InputError, match=words):
            project().fef_needed(target=150, modes=modes)


def test_new_modes_are_poisson_under_a_stated_prior():
    more = np.array([0, 250, 6250, 1e7])
    expected = 5 * np.log1p(more / 4875)
    found = project().new_modes(exposure=more)
    assert found["expected"].tolist() == pytest.approx(expected)
    band = stats.poisson.ppf([[0.05], [0.95]], expected)
    assert found[["low", "high"]].to_numpy().T.tolist() == band.tolist()


def test_new_modes_under_the_bayesian_prior_match_importance_sampling():
    generator = np.random.default_rng(0)
    share = generator.random(400_000)
    beta, span = share / (1 - share) / 4375, -np.log1p(-share)
    tested = np.where(MODES["mode"] == "8", 2500 + 0.2 * 1875, 4375)
    logs = -np.log(1 / beta[:, None] + tested) @ MODES["failures"].to_numpy() - 13 * np.log(span)
    shape = 13 + 0.5 * np.exp(-span)
    weights = special.softmax(logs + special.gammaln(shape))
    counts = generator.poisson(generator.gamma(shape, 1 / span) * np.log1p(2e4 / (1 / beta + 4375)))
    found = project(prior="bayes").new_modes(exposure=2e4).iloc[0]
    assert found["expected"] == pytest.approx(np.average(counts, weights=weights), rel=0.01)
    band = np.quantile(counts, [0.05, 0.95], weights=weights, method="inverted_cdf")
    assert [found["low"], found["high"]] == band.tolist()


def test_waynes_vehicle_found_more_modes_than_his_prior_expects():
    growth = rw.project_growth(datasets.wayne_vehicle_test(), exposure=8473, prior=VEHICLE_PRIOR)
    check = growth.discovery_check
    assert check.count_chance == pytest.approx(stats.poisson.sf(30, check.expected))
    assert (check.found, round(check.expected, 1), check.fits) == (31, 15.7, False)
    assert growth.describe().count("at odds with the prior") == 1
    mark = rw.pass_mark(growth.belief, exposure=500, requirement=75, consumer_risk=0.2)
    assert "at odds with the prior" in mark.describe()
    assert check.band["expected"].iloc[-1] == pytest.approx(check.expected)


def test_a_fitted_prior_is_not_checked_against_the_count_that_it_was_fitted_to():
    check = project(prior="bayes").discovery_check
    assert check.fits is None
    assert "cannot be checked" in check.describe()
    with pytest.raises(rw.InputError, match="give a log"):
        project().gap_check()


def simulated(seed, warp=lambda times: times):
    table, times, _ = simulation.growth_test(
        np.random.default_rng(seed), 0.6, 1000, 0.001, 0.02, 5000
    )
    log = simulation.log_of(table["mode"], map(warp, times), 5000)
    return rw.project_growth(log, fixes=table, prior=rw.ModePrior(intensity=0.02, beta=0.001))


def test_both_checks_pass_tests_that_follow_the_model():
    projections = [simulated(seed) for seed in range(25)]
    exceeding = [growth.gap_check().exceeding for growth in projections]
    assert np.mean(exceeding) < 0.15  # about 5%
    assert sum(growth.discovery_check.fits for growth in projections) >= 21
    check = projections[0].discovery_check
    expected = stats.kstest(check.first_seen, lambda t: np.log1p(t / 1000) / np.log(6)).pvalue
    # Twice the one-sided chance overstates the two-sided one, p, by about p⁴ / 8.
    assert check.timing_chance == pytest.approx(expected, abs=0.2 * expected**4 + 1e-6)


def test_the_checks_catch_bursts_and_late_modes():
    bursts = simulated(1, lambda times: np.ceil(times / 250) * 250)
    assert not bursts.gap_check().fits
    assert "do not fit" in bursts.gap_check().describe()
    assert simulated(1, lambda times: 4000 + times / 5).discovery_check.fits is False


def test_the_gap_check_follows_the_fixes():
    # Evenly spread quantiles of the exponential, at a rate that falls tenfold at the fix.
    gaps = np.random.default_rng(0).permutation(stats.expon.ppf((np.arange(60) + 0.5) / 60))
    times = np.concatenate([gaps, 10 * gaps]).cumsum()
    log = simulation.log_of(["a"], [times], times[-1] + 1)
    fixed = {"mode": ["a"], "fef": [0.9], "fixed_at": [times[59]], "fef_sd": [0.02]}
    assert rw.project_growth(log, fixes=fixed).gap_check().exceeding < 0.05
    assert rw.project_growth(log).gap_check().exceeding > 0.95


def test_the_operational_check_is_seeded_and_sees_a_wrong_prior():
    times = np.random.default_rng(2).exponential(10, 80).cumsum()
    right, wrong = (rw.Belief.gamma(shape=500, rate=500 * mtbf) for mtbf in (10, 100))
    check = rw.check_constant_rate(right, times, end=times[-1] + 5)
    assert (check.fits, check.gaps, check.bins) == (True, 81, 6)
    assert check == rw.check_constant_rate(right, times, end=times[-1] + 5)
    assert not rw.check_constant_rate(wrong, times).fits
    with pytest.raises(rw.InputError, match="at least 10 failures"):
        rw.check_constant_rate(right, times[:9])


def test_one_model_that_cannot_be_fitted_stops_no_other():
    log, modes = datasets.simulated_growth_test()
    comparison = rw.compare_growth(rw.project_growth(log, fixes=modes))
    assert list(comparison.problems) == ["AMSAA-Crow"]
    assert "Use Crow Extended" in comparison.problems["AMSAA-Crow"]
    table = comparison.table.set_index(["model", "quantity"])
    crow = table.loc["Crow-AMSAA", "Instantaneous, at end of test"]
    assert (crow["mtbf"], crow["low"]) == (rw.crow_amsaa(log).mtbf, rw.crow_amsaa(log).interval[0])
    assert table.loc[("Exposure over failures", "Cumulative, over the test"), "mtbf"] == 2800 / len(
        log.failures
    )
    assert (table["low"].isna() == (table["interval_method"] == "none")).all()
    counts_alone = rw.compare_growth(project())
    assert len(counts_alone.table) == 2
    assert all("give a log" in problem for problem in counts_alone.problems.values())
