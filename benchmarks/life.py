"""Life tests: their speed, and whether the stated risks hold. Add "speed" for the first alone."""

import sys

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

import relwidgets as rw
from relwidgets.core.life.plan_map import life_map

from .report import machine, median_ms, show

LIVES = {"failures": [410, 560, 630, 720, 805, 890], "suspensions": [900] * 6}
AGE, DURATION, RISK = 400, 600, 0.2
GOAL = {"age": AGE, "reliability": 0.9, "consumer_risk": RISK, "duration": DURATION}
JUDGED = {"shape": (1.5, 3.5), "life": (220, 730)}
EARLIER_UNITS, EARLIER_TEST, RUNS = 30, 1200, 1000


def speed():
    plain = rw.LifeBelief.from_lives(**LIVES)
    for name, life in {
        "12 lives": plain,
        "an uncertain factor": plain.degraded(rw.Degradation.uniform(-0.2, 0.1)),
    }.items():
        plans = rw.life_plans(life, **GOAL)
        took = median_ms(lambda life=life: rw.life_plans(life, **GOAL), 15)
        show(f"Table of six plans, {name}", took, "ms", at_most=50)
        for allowed in (0, 5):
            chosen = plans.plan(allowed_failures=allowed)
            took = median_ms(lambda plans=plans, chosen=chosen: life_map(plans, chosen), 7)
            show(f"Map, {allowed} failures allowed, {name}", took, "ms", at_most=150)
    ages = 1000 * np.random.default_rng(0).weibull(2, 100_000)
    lists = {"failures": ages[ages < 1500], "suspensions": ages[ages >= 1500]}
    log = rw.read_log(
        pd.DataFrame({"time": ages, "event": np.where(ages < 1500, "failure", "censored")})
    )
    for name, given in (("lists", lists), ("a log", {"log": log})):
        took = median_ms(lambda given=given: rw.LifeBelief.from_lives(**given), 3)
        show(f"Belief from 100,000 different lives, {name}", took, "ms", at_most=1000)


def weibull(shape):
    return lambda age: -np.expm1(-(age**shape))


def log_normal(shape):
    """Its logs have the same spread as the Weibull's."""
    return lambda age: special.ndtr(np.log(age) * shape * np.sqrt(6) / np.pi)


def weak_batch(shape):
    """One part in twelve lasts a fifth as long."""
    return lambda age: (11 * weibull(shape)(age) + weibull(shape)(5 * age)) / 12


def two_modes(shape):
    """Failures at a constant rate, and then steep wear-out."""
    return lambda age: -np.expm1(-0.2 * age - age ** (2 * shape))


def one_programme(generator, family, judged):
    """Return the chance of accepting, whether it is short, the stated risk and any caution."""
    shape, b10 = (
        generator.lognormal(np.log(low * high) / 2, np.log(high / low) / 2.5631)
        for low, high in JUDGED.values()
    )
    unscaled = family(shape)
    scale = b10 / optimize.brentq(lambda age: unscaled(age) - 0.1, 1e-6, 10)
    grid = np.geomspace(1e-3, EARLIER_TEST, 3000)
    shares, failing = generator.random(EARLIER_UNITS), unscaled(grid / scale)
    failures = np.interp(shares[shares < failing[-1]], failing, grid)
    lives = {"failures": failures, "suspensions": [EARLIER_TEST] * (EARLIER_UNITS - len(failures))}
    if judged:
        life = rw.LifeBelief.from_judgement(**JUDGED).updated(**lives)
    else:
        life = rw.LifeBelief.from_lives(**lives, shape=None if len(failures) else JUDGED["shape"])
    plans = rw.life_plans(life, **GOAL, max_failures=1, max_units=100)
    accepted, stated = 0.0, 0.0
    if plans.status == "no test needed":
        accepted, stated = 1.0, plans.untested_risk
    elif plan := plans.recommended:
        accepted = stats.binom.cdf(plan.allowed_failures, plan.units, unscaled(DURATION / scale))
        stated = plans.table.set_index("allowed_failures")["consumer_risk"][plan.allowed_failures]
    return accepted, b10 < AGE, stated, any(one.code == "plot-bends" for one in life.cautions)


def risks():
    print("\n| Truth | Accepted parts that are short | Risk stated, on average | Plot bends |")
    for name, family, judged in (
        ("Weibull, drawn from the judgement that is entered", weibull, True),
        ("Weibull, with lives alone", weibull, False),
        ("Log-normal", log_normal, False),
        ("A weak batch", weak_batch, False),
        ("Two modes", two_modes, False),
    ):
        generator = np.random.default_rng(0)
        rows = [one_programme(generator, family, judged) for _ in range(RUNS)]
        accepted, short, stated, bends = np.array(rows, dtype=float).T
        real = np.average(short, weights=accepted)
        error = np.sqrt(((accepted * (short - real)) ** 2).sum()) / accepted.sum()
        said = np.average(stated, weights=accepted)
        print(f"| {name} | {real:.1%} ± {100 * error:.1f} | {said:.1%} | {bends.mean():.1%} |")


if __name__ == "__main__":
    machine()
    speed()
    if "speed" not in sys.argv:
        risks()
