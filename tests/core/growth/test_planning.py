import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import special, stats

import relwidgets as rw
from tests.core.growth import simulation
from tests.support import PROGRAMME, rebuilt


def plan(**changes):
    return rw.plan_growth(**PROGRAMME | changes)


def beliefs(*results):
    return [rw.Belief.from_test(failures=n, exposure=exposure) for n, exposure in results]


def test_waynes_plan():
    his = plan(approximation="gamma")
    assert (his.beta, his.allowed_failures, round(his.goal_mtbf)) == (0.00046, 9, 372)  # published
    assert his.ot_mtbf == pytest.approx(267, abs=1)
    assert (his.goal_mtbf, his.ot_mtbf) == pytest.approx((371.6, 266.4), abs=0.05)  # computed
    risks = his.pass_probability, his.consumer_risk, plan(beta=0.00046).consumer_risk
    assert risks == pytest.approx((0.7785, 0.1990, 0.1789), abs=5e-5)
    assert his.potential_ratio == pytest.approx(0.7, abs=0.01)


def test_the_exact_plan_needs_less():
    exact = plan()
    assert (exact.status, exact.allowed_failures) == ("feasible", 9)
    assert exact.beta == pytest.approx(0.0003559, abs=5e-8)  # computed
    assert exact.goal_mtbf == pytest.approx(348.7, abs=0.05)
    assert exact.pass_probability == pytest.approx(0.7402, abs=5e-5)
    assert exact.potential_mtbf == pytest.approx(180 / (1 - 0.95 * 0.7))


def test_pm2():
    pm2 = plan().pm2
    assert pm2.allowed_failures == 6  # published and computed
    assert (pm2.ot_mtbf, pm2.goal_mtbf) == pytest.approx((369.6, 462.0), abs=0.05)
    assert plan(beta=pm2.beta).goal_mtbf == pytest.approx(pm2.goal_mtbf)
    assert "at least 355" in plan(ot_exposure=300).pm2.describe()
    assert "beyond the growth potential" in plan(initial_mtbf=150).pm2.describe()


def meets_both(given, beta):
    """The pass marks that do, from equations 8 and 9 and a uniform degradation on a grid."""
    total, fef, share = sum(given["phases"]), given["fef"], given["management_strategy"]
    rate, e, length = 1 / given["initial_mtbf"], 1 / beta + total, given["ot_exposure"]
    mean = rate * (total * (1 - share * fef) + 1 / beta) / e
    variance = rate * (total * (1 - share + share * (1 - fef) ** 2) + 1 / beta) / e**2
    nodes, weights = special.roots_legendre(200)
    a, b = mean**2 / variance, mean / variance * (1 - 0.2 * (nodes + 1))
    counts = np.arange(150)[:, None]
    joint = stats.nbinom.pmf(counts, a, b / (b + length)) * weights / 2
    short = (joint * special.gammaincc(a + counts, (b + length) / given["requirement"])).sum(1)
    exactly = joint.sum(1)
    passing = exactly.cumsum() >= 1 - given["producer_risk"]
    return np.flatnonzero(passing & (short < given["consumer_risk"] * exactly))


@settings(max_examples=15)
@example(187, 0.75, 300, 0.1875)  # a lower pass mark comes within reach just above the answer
@given(st.floats(110, 260), st.floats(0.6, 0.9), st.floats(300, 5000), st.floats(0.1, 0.3))
def test_beta_is_the_least_that_brute_force_accepts(initial, fef, length, risk):
    given = PROGRAMME | {"initial_mtbf": initial, "fef": fef, "ot_exposure": length}
    given |= {"consumer_risk": risk, "degradation": rw.Degradation.uniform(0, 0.4)}
    found = rw.plan_growth(**given)
    if found.beta:
        assert meets_both(given, found.beta)[-1] == found.allowed_failures
    if found.status != "no growth needed":
        lower = np.geomspace(1e-5, 0.9999 * (found.beta or 1), 12)
        assert not any(len(meets_both(given, beta)) for beta in lower)


def test_steps_wait_for_the_fix_lag():
    lagged = plan(fix_lag=300)
    steps = lagged.steps()
    credited = [0, 700, 2200, 3200, 4700, 5700, 7200]
    assert steps["mtbf"].tolist() == lagged.curve(exposure=credited)["mtbf"].tolist()
    assert steps["start"].tolist() == [0, 1000, 2500, 3500, 5000, 6000, 7500]
    assert steps["mtbf"].iloc[[0, -1]].tolist() == pytest.approx([180, lagged.goal_mtbf])
    assert steps[["low", "high"]].iloc[-1].tolist() == pytest.approx(
        lagged.belief.mtbf.interval(0.8)
    )
    assert lagged.beta > plan().beta
    assert plan(fix_lag=[0, 5000, 0, 0, 0, 0]).steps()["mtbf"].is_monotonic_increasing


def test_the_curve_and_the_metrics_match_simulated_programmes():
    found = plan(management_strategy=1, beta=0.0005)
    generator = np.random.default_rng(0)
    runs = [simulation.growth_test(generator, 0, 2000, 0.0005, 1 / 180, 4000) for _ in range(600)]
    metrics = found.metrics(exposure=4000).iloc[0]
    assert np.mean([rate for *_, rate in runs]) == pytest.approx(
        1 / found.curve(exposure=4000)["mtbf"][0], rel=0.04
    )
    assert np.mean([len(times) for _, times, _ in runs]) == pytest.approx(
        metrics["modes"], rel=0.04
    )
    band = stats.poisson.ppf([0.1, 0.9], metrics["modes"])
    assert metrics[["modes_low", "modes_high"]].tolist() == band.tolist()
    unseen = stats.gamma(2000 / 180, scale=1 / 6000)
    assert metrics["unseen_rate"] == pytest.approx(unseen.mean())
    assert metrics[["unseen_rate_low", "unseen_rate_high"]].tolist() == pytest.approx(
        unseen.interval(0.8)
    )
    # Equation 37 as printed lacks the division by λ_B, and would give a band 13 times narrower.
    surfaced = generator.gamma(4000 / 180, 1 / 6000, 10**5) * 180  # after the expected count
    assert metrics["surfaced"] == pytest.approx(surfaced.mean(), rel=0.01)
    assert metrics["surfaced_high"] == pytest.approx(np.quantile(surfaced, 0.9), rel=0.02)


@pytest.mark.parametrize(
    ("changes", "remedy"),
    [
        ({"initial_mtbf": 80}, "initial_mtbf"),
        ({"beta": 0.0001}, "dt_exposure"),
        ({"initial_mtbf": 112, "ot_exposure": 300}, "ot_exposure"),
        ({"fef": 0}, "initial_mtbf"),
    ],
)
def test_each_remedy_reaches_the_goal(changes, remedy):
    stuck = plan(**changes)
    assert stuck.status == "out of reach"
    assert remedy in stuck.remedies
    for name, value in stuck.remedies.items():
        assert f"{value:,g}" in stuck.describe()
        if name == "dt_exposure":
            name, value = "phases", [*PROGRAMME["phases"][:-1], value - 6000]
        assert plan(**changes | {name: value}).status != "out of reach"


def test_a_plan_out_of_reach_has_no_figures_and_names_a_comfortable_start():
    stuck = plan(initial_mtbf=80)
    assert (stuck.beta, stuck.goal_mtbf, stuck.potential_ratio) == (None, None, None)
    assert plan(initial_mtbf=0.98 * stuck.remedies["initial_mtbf"]).status == "out of reach"
    assert "From 146, the goal would be within 80%" in str(stuck)
    assert 0.79 < plan(initial_mtbf=146).potential_ratio <= 0.8
    assert "seldom happens" in plan(initial_mtbf=130).describe()
    with pytest.raises(rw.InputError, match="There is no curve"):
        stuck.steps()


def test_no_growth_needed_and_no_limit_to_growth():
    assert plan(initial_mtbf=400).status == "no growth needed"
    assert plan(fef=1, management_strategy=1).potential_ratio == 0


def test_a_restart_after_one_phase_is_a_new_initial_mtbf():
    achieved = beliefs((7, 1000))
    assert plan(achieved=achieved).beta == plan().beta
    restarted = plan(achieved=achieved, restart=True)
    assert restarted.beta == pytest.approx(plan(initial_mtbf=1000 / 7.001).beta)
    assert "80% interval is" in restarted.describe()


def test_a_later_restart_does_not_count_the_same_growth_twice():
    ahead = plan(achieved=beliefs((6, 1000), (6, 1500), (4, 1000)), restart=True, fix_lag=100)
    assert ahead.potential_mtbf == pytest.approx(plan().potential_mtbf)
    steps = ahead.steps()
    assert steps["phase"].tolist() == ["3", "4", "5", "6", "end"]
    assert steps["mtbf"].iloc[[0, -1]].tolist() == pytest.approx([1000 / 4.001, ahead.goal_mtbf])
    assert rebuilt(ahead.to_code()).programme == ahead.programme
    behind = plan(achieved=beliefs((6, 1000), (18, 1500)), restart=True)
    assert behind.potential_mtbf == pytest.approx(1500 / 18.001 / 0.335)
    assert "achieved_mtbf" in behind.remedies


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fef": 70}, "fef must be from 0 to 1"),
        ({"phases": []}, "1 to 100 phases"),
        ({"phases": [100, 0]}, "above zero"),
        ({"fix_lag": [1, 2]}, "one for each phase"),
        ({"fix_lag": 8000}, "Shorten it"),
        ({"degradation": 0.2}, "must be a Degradation"),
        ({"approximation": "normal"}, "exact"),
        ({"restart": True}, "achieved phase"),
        ({"achieved": [200]}, "must be a Belief"),
        ({"achieved": beliefs(*[(1, 9)] * 7)}, "more beliefs"),
        ({"beta": 0}, "beta must be from"),
        ({"ot_exposure": 1e9}, "same unit"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(rw.InputError, match=words):
        plan(**changes)
