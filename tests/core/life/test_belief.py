import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import relwidgets as rw
from relwidgets.core.life.fit_check import plotted_hazards
from tests.core.life.oracle import FAILURES, SUSPENSIONS, Brute, draws
from tests.support import DATA, needs_data

POINTS = [0.1, 0.5, 0.9]
LIFE = rw.LifeBelief.from_lives(failures=FAILURES, suspensions=SUSPENSIONS)
INSPECTED = "earliest,time,event\n0,300,failure\n300,600,failure\n300,600,failure\n"
INSPECTED += "600,900,failure\n750,750,failure\n" + "900,900,end\n" * 4


def codes(result):
    return [caution.code for caution in result.cautions]


def test_the_worked_values():
    # Computed apart from this code, for the specification.
    assert LIFE.shape.ppf(POINTS) == pytest.approx([1.362, 2.449, 4.022], abs=5e-4)
    assert LIFE.b_life(0.1).ppf(POINTS) == pytest.approx([249.1, 446.6, 609.4], abs=0.05)
    assert LIFE.b_life(0.1).cdf(400) == pytest.approx(0.3743, abs=5e-5)
    longer = LIFE.degraded(rw.Degradation.fixed(-0.2))
    assert longer.b_life(0.1).cdf(400) == pytest.approx(0.2254, abs=5e-5)


@needs_data
def test_the_bearing_cages():
    b10 = rw.LifeBelief.from_lives(rw.read_log(DATA / "bearing_cage.csv")).b_life(0.1)
    assert b10.ppf(POINTS) == pytest.approx([3029, 5830, 21242], abs=0.5)  # computed
    assert b10.cdf(8000) == pytest.approx(0.658, abs=5e-4)


@needs_data
@pytest.mark.parametrize(
    ("name", "shape", "scale"),  # the maximum-likelihood fits in the data's README
    [("turbine_wheels.csv", 2.1758, 46.777), ("circuit_breakers.csv", 3.7267, 81.147)],
)
@pytest.mark.slow
def test_inspections_and_late_entry_in_public_data(name, shape, scale):
    life = rw.LifeBelief.from_lives(rw.read_log(DATA / name))
    assert 0.5 < life.shape.cdf(shape) < 0.65  # the prior pulls a little towards 1
    known = rw.LifeBelief.from_lives(rw.read_log(DATA / name), shape=shape)
    assert known.b_life(1 - np.exp(-1)).median() == pytest.approx(scale, rel=2e-3)
    assert codes(life) == []


@pytest.mark.slow
def test_many_lives_agree_with_lifelines():
    from lifelines import WeibullFitter

    generator = np.random.default_rng(1)
    lives, entry = 1000 * generator.weibull(2.5, 6000), generator.uniform(0, 400, 6000)
    lives, entry = lives[lives > entry], entry[lives > entry]
    table = pd.DataFrame({"time": np.minimum(lives, 1100), "entry": entry})
    table["event"] = np.where(lives < 1100, "failure", "censored")
    theirs = WeibullFitter().fit(table["time"], lives < 1100, entry=entry)
    ours = rw.LifeBelief.from_lives(rw.read_log(table))
    assert ours.shape.median() == pytest.approx(theirs.rho_, rel=1e-3)
    assert ours.shape.std() == pytest.approx(theirs.summary["se(coef)"]["rho_"], rel=0.01)
    assert ours.b_life(0.1).median() == pytest.approx(theirs.percentile(0.9), rel=1e-3)


def test_inspections_against_brute_force():
    life = rw.LifeBelief.from_lives(rw.read_log(INSPECTED, earliest="earliest"))
    intervals = [(0, 300), (300, 600), (300, 600), (600, 900)]
    brute = Brute((0.03, 12), (1e-12, 1e4), (120, 3000)).seeing([750], [900] * 4, intervals)
    assert life.b_life(0.1).cdf(400) == pytest.approx(brute.mean(brute.short), abs=2e-4)
    assert life.shape.mean() == pytest.approx(brute.mean(brute.shape), rel=1e-3)


def test_gathering_many_different_intervals_changes_nothing(monkeypatch):
    ends = np.random.default_rng(2).uniform(300, 900, 300)
    table = pd.DataFrame({"earliest": ends * 0.7, "time": ends, "event": "failure"})
    log = rw.read_log(table, earliest="earliest")
    gathered = rw.LifeBelief.from_lives(log, shape=3).b_life(0.1).ppf(POINTS)
    monkeypatch.setattr("relwidgets.core.life.lives._MOST_INTERVALS", 1000)
    exact = rw.LifeBelief.from_lives(log, shape=3).b_life(0.1).ppf(POINTS)
    assert gathered == pytest.approx(exact, rel=1e-5)
    assert (gathered != exact).all()


def test_gathering_very_many_ages_changes_nothing(monkeypatch):
    ages = np.random.default_rng(2).uniform(300, 900, 4000)
    gathered = rw.LifeBelief.from_lives(failures=ages).b_life(0.1).ppf(POINTS)
    monkeypatch.setattr("relwidgets.core.life.lives._STEEPEST_GATHERED", 0)
    exact = rw.LifeBelief.from_lives(failures=ages).b_life(0.1).ppf(POINTS)
    assert gathered == pytest.approx(exact, rel=1e-8)
    assert (gathered != exact).any()


def test_late_entry_against_brute_force():
    text = "time,event,entry\n500,failure,300\n700,failure,0\n820,failure,600\n900,censored,200\n"
    life = rw.LifeBelief.from_lives(rw.read_log(text), shape=(1.5, 4))
    brute = Brute((0.3, 20), (1e-2, 1e4), (120, 1500))
    brute.logs = stats.norm.logpdf(np.log(brute.shape), np.log(6) / 2, np.log(4 / 1.5) / 2.5631)
    brute.seeing([500, 700, 820], [900], entries=[300, 600, 200])
    assert life.b_life(0.1).cdf(400) == pytest.approx(brute.mean(brute.short), abs=2e-4)


def test_no_failures_need_a_shape_and_get_half_a_failure():
    with pytest.raises(rw.InputError, match="nothing has failed") as refusal:
        rw.LifeBelief.from_lives(suspensions=[500] * 4)
    assert refusal.value.field == "shape"
    known = rw.LifeBelief.from_lives(suspensions=[500] * 4, shape=2)
    hazards = stats.gamma(0.5, scale=400**2 / (4 * 500**2)).ppf(POINTS[::-1])
    assert known.reliability(400).ppf(POINTS) == pytest.approx(np.exp(-hazards), abs=1e-5)
    ranged = rw.LifeBelief.from_lives(suspensions=[500] * 4, shape=(1.5, 3))
    assert ranged.shape.interval(0.8) == pytest.approx((1.5, 3), rel=1e-4)


def test_a_judgement_gives_back_what_was_judged():
    life = rw.LifeBelief.from_judgement(shape=(1.2, 4), life=(50, 900), fraction=0.01)
    assert life.shape.interval(0.8) == pytest.approx((1.2, 4), rel=1e-4)
    assert life.b_life(0.01).interval(0.8) == pytest.approx((50, 900), rel=1e-4)
    assert life.b_life(0.01).mean() == pytest.approx(
        stats.lognorm(np.log(18) / 2.5631, scale=np.sqrt(45_000)).mean(), rel=1e-3
    )


@pytest.mark.parametrize(
    ("change", "factor"),
    [
        (rw.Degradation.uniform(-0.5, 0.3), lambda g, n: g.uniform(0.7, 1.5, n)),
        (rw.Degradation.beta(2, 6), lambda g, n: 1 - g.beta(2, 6, n)),
        (rw.Degradation.uniform(0.1, 0.9, on="rate"), lambda g, n: 1 / g.uniform(1.1, 1.9, n)),
    ],
)
@pytest.mark.slow
def test_an_uncertain_factor_and_an_update_against_simulation(change, factor):
    shapes, scales = draws(400_000)
    parts = stats.weibull_min(shapes, scale=scales * factor(np.random.default_rng(3), 400_000))
    life, short = LIFE.degraded(change), parts.sf(400) < 0.9
    assert life.b_life(0.1).cdf(400) == pytest.approx(short.mean(), abs=0.003)
    weights = parts.pdf(350) * parts.sf(500) ** 5
    after = life.updated(failures=[350], suspensions=[500] * 5)
    assert after.b_life(0.1).cdf(400) == pytest.approx(
        np.average(short, weights=weights), abs=0.004
    )


@pytest.mark.parametrize(
    "lives",
    [
        {"failures": [5]},
        {"suspensions": [5] * 3, "shape": 2},
        {"suspensions": [5], "shape": (1, 3)},
    ],
)
def test_a_factor_on_the_thinnest_evidence_is_the_mean_of_fixed_factors(lives):
    life, factors = rw.LifeBelief.from_lives(**lives), np.linspace(0.7, 0.9, 41)[1::2]
    degraded = life.degraded(rw.Degradation.uniform(0.1, 0.3))
    expected = life.b_life(0.1).cdf(2 / factors).mean()
    assert degraded.b_life(0.1).cdf(2) == pytest.approx(expected, abs=1e-4)


def test_a_distribution_agrees_with_itself():
    b10, reliability = LIFE.b_life(0.1), LIFE.reliability(400)
    assert isinstance(b10, rw.Distribution)
    assert reliability.cdf(0.9) == pytest.approx(b10.cdf(400), abs=1e-9)
    for one, low, high in [(b10, 300, 500), (reliability, 0.8, 0.95), (LIFE.shape, 1.5, 3)]:
        places = np.linspace(low, high, 41)
        area = integrate.simpson(one.pdf(places), x=places)
        assert area == pytest.approx(one.cdf(high) - one.cdf(low), abs=1e-5)
        assert one.sf(low) + one.cdf(low) == pytest.approx(1)
        assert stats.kstest(one.rvs(300, random_state=0), one.cdf).pvalue > 0.01
    assert b10.mean() == np.inf  # since the shape may be under 1/6
    assert (b10.cdf(-1), b10.pdf(0), reliability.cdf(2), reliability.ppf(1)) == pytest.approx(
        (0, 0, 1, 1)
    )


AGES = st.lists(st.integers(10, 2000), min_size=2, max_size=12, unique=True)


@settings(max_examples=15)
@given(AGES, AGES, st.lists(st.integers(10, 2000), max_size=5))
@pytest.mark.slow
def test_updating_is_the_same_as_pooling(first, second, working):
    stepwise = rw.LifeBelief.from_lives(failures=first).updated(
        failures=second, suspensions=working
    )
    pooled = rw.LifeBelief.from_lives(failures=first + second, suspensions=working)
    assert stepwise.b_life(0.1).ppf(POINTS) == pytest.approx(
        pooled.b_life(0.1).ppf(POINTS), rel=1e-3
    )


@pytest.mark.slow
def test_a_weak_batch_bends_the_plot_and_a_weibull_seldom_does():
    generator = np.random.default_rng(4)
    plain = [1000 * generator.weibull(2, 40) for _ in range(60)]
    alarms = sum("plot-bends" in codes(rw.LifeBelief.from_lives(failures=x)) for x in plain)
    assert alarms <= 4  # 2% are expected
    mixed = np.append(100 * generator.weibull(2, 15), 1000 * generator.weibull(4, 45))
    assert codes(rw.LifeBelief.from_lives(failures=mixed)) == ["plot-bends"]


def test_the_plotted_points_are_mean_ranks():
    ages, hazards = plotted_hazards(LIFE.history.lives)
    assert ages.tolist() == FAILURES
    assert -np.expm1(-hazards) == pytest.approx(np.arange(1, 7) / 13)


def test_several_modes_are_cautioned_and_the_code_makes_the_same_belief():
    log = rw.read_log("unit,time,event,mode\na,300,failure,seal\nb,500,failure,race\nc,600,end,\n")
    life = rw.LifeBelief.from_lives(log).degraded(rw.Degradation.fixed(0.1)).updated(failures=[90])
    again = eval(life.to_code())
    assert "several-modes" in codes(life)
    assert again.to_text() == life.to_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "There are no lives"),
        ({"failures": [0, 5]}, "above zero"),
        ({"failures": [50] * 12}, "all the failures are at one age"),
        ({"failures": [5, 9], "shape": (3, 2)}, "lower end first"),
        ({"failures": [5], "log": rw.read_log(INSPECTED, earliest="earliest")}, "not both"),
    ],
)
def test_bad_lives_are_refused(arguments, message):
    with pytest.raises(rw.InputError, match=message):
        rw.LifeBelief.from_lives(**arguments)
