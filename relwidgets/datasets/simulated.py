"""Simulated logs, shaped like those of the papers, whose rows are not public."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..core import checks
from ..core.records import FailureLog
from ..io.log.reader import read_log
from .published import STRYKER

_MODES = (
    *("Air filter", "Alternator", "Axle", "Battery", "Brakes", "Cooling", "Display", "Door"),
    *("Drive shaft", "Exhaust", "Fuel pump", "Heater", "Hydraulics", "Lights", "Radio", "Seat"),
    *("Sensors", "Starter", "Steering", "Suspension", "Transmission", "Turbocharger", "Tyres"),
    *("Winch", "Wipers", "Wiring"),
)
_PHASE_MILES = (4500, 6000, 6000)
_ZERO_GAPS = 9


def _log(rows: list[tuple[object, ...]], columns: str, note: str, call: str) -> FailureLog:
    log = read_log(pd.DataFrame(rows, columns=columns.split()), time="time", times="cumulative")
    log = replace(log, notes=(note,))
    vars(log)["_origin"] = f"rw.datasets.{call}"
    return log


def simulated_fleet(*, seed: int = 1) -> FailureLog:
    """Return a simulated test of 8 vehicles with 26 failure modes, over 3 phases, in miles.

    It follows the model of Gilman et al. (2018). Each mode's rate changes with use, varies between
    vehicles, and is multiplied by a fix before each later phase.

    Parameters
    ----------
    seed : int, optional
        Fixes the random numbers, so that the same seed gives the same result.

    Returns
    -------
    FailureLog
        The simulated log.

    Examples
    --------
    >>> rw.datasets.simulated_fleet().phases
    ('1', '2', '3')
    """
    generator = np.random.default_rng(checks.count("seed", seed, 2**53))
    modes = len(_MODES)
    in_5000_miles = 0.4 + generator.gamma(1.0, 2.4, modes)
    shapes = generator.lognormal(-0.15, 0.25, modes)
    fixes = np.cumprod([np.ones(modes), *generator.gamma(6, 0.8 / 6, (2, modes))], axis=0)
    rows: list[tuple[object, ...]] = []
    for vehicle in range(1, 9):
        rates = in_5000_miles * generator.gamma(8, 1 / 8, modes)
        for phase, typical in enumerate(_PHASE_MILES):
            miles = round(typical * generator.uniform(0.8, 1.2))
            counts = generator.poisson(rates * fixes[phase] * (miles / 5000) ** shapes)
            for mode, count, shape in zip(_MODES, counts, shapes, strict=True):
                times = np.ceil(10 * miles * generator.random(count) ** (1 / shape)) / 10
                rows += [(f"V{vehicle}", phase + 1, mode, time, "failure") for time in times]
            rows.append((f"V{vehicle}", phase + 1, "", miles, "end"))
    note = f"Simulated data (seed {seed}), from the model of Gilman et al. (2018). No real vehicle."
    return _log(rows, "unit phase mode time event", note, f"simulated_fleet(seed={seed})")


def simulated_growth_test(*, seed: int = 1) -> tuple[FailureLog, pd.DataFrame]:
    """Return a simulated growth test of two prototypes, in hours.

    The modes' rates are drawn from a gamma distribution, as Wayne (2013) assumes. The first three
    modes to fail twice are fixed on both prototypes at 600 hours. Most of the others are fixed
    after the test.

    Parameters
    ----------
    seed : int, optional
        Fixes the random numbers, so that the same seed gives the same result.

    Returns
    -------
    log : FailureLog
        The simulated log.
    fixes : DataFrame
        Its mode table, with the columns mode, failures, fef and fixed_at.
    """
    generator = np.random.default_rng(checks.count("seed", seed, 2**53))
    ends, overhaul = {"P1": 1500.0, "P2": 1300.0}, 600.0
    rates = np.sort(generator.gamma(0.04, 0.002, 400))[::-1]
    names = [*generator.permutation(_MODES), *(f"Other {i}" for i in range(1, 375))]
    fefs = generator.choice([0.6, 0.7, 0.8], len(rates))
    rows: list[tuple[object, ...]] = [(unit, "", end, "end") for unit, end in ends.items()]
    fixes, early = [], 0
    for name, rate, fef in zip(names, rates, fefs, strict=True):
        failures = [
            (unit, np.ceil(10 * time) / 10)
            for unit, end in ends.items()
            for time in generator.uniform(0, end, generator.poisson(rate * end))
        ]
        during = early < 3 and sum(time <= overhaul for _, time in failures) > 1
        if during:
            early += 1
            failures = [one for one in failures if one[1] <= overhaul or generator.random() > fef]
        rows += [(unit, name, time, "failure") for unit, time in failures]
        if failures:
            fixed_at = len(ends) * overhaul if during else np.nan
            fixes.append(
                (str(name), len(failures), fef * (during or generator.random() < 0.8), fixed_at)
            )
    note = f"Simulated data (seed {seed}), from the model of Wayne (2013). No real prototype."
    table = pd.DataFrame(fixes, columns=["mode", "failures", "fef", "fixed_at"])
    table.attrs.update(notes=(note,), exposure=sum(ends.values()))
    return _log(rows, "unit mode time event", note, f"simulated_growth_test(seed={seed})[0]"), table


def simulated_stryker(*, seed: int = 1) -> FailureLog:
    """Return simulated system aborts that add up to Table 1 of Dickinson et al. (2015), in miles.

    Each variant and phase has the published miles, aborts, vehicles and unfinished gaps. Nine gaps
    between aborts are zero, as in the paper. The others are Weibull draws, scaled to fit.

    Parameters
    ----------
    seed : int, optional
        Fixes the random numbers, so that the same seed gives the same result.

    Returns
    -------
    FailureLog
        The simulated log.
    """
    generator = np.random.default_rng(checks.count("seed", seed, 2**53))
    vehicles = []  # variant, phase, name, whether it ran on, and its gaps before scaling
    for variant, phase, _, aborts, count, censored in STRYKER:
        ran_on = np.arange(count) < censored
        shares = generator.multinomial(aborts - (count - censored), np.full(count, 1 / count))
        for i, share in enumerate(shares):
            # One more gap: the censored one, or the abort that ended this vehicle's test.
            gaps = generator.weibull(0.8, share + 1)
            vehicles.append((variant, phase, f"{variant}-{phase}{i + 1}", ran_on[i], gaps))
    repeats = [
        (v, i) for v, (*_, on, gaps) in enumerate(vehicles) for i in range(1, len(gaps) - on)
    ]
    for chosen in generator.choice(len(repeats), _ZERO_GAPS, replace=False):
        vehicles[repeats[chosen][0]][4][repeats[chosen][1]] = 0

    rows: list[tuple[object, ...]] = []
    for variant, phase, miles, *_ in STRYKER:
        group = [vehicle for vehicle in vehicles if vehicle[:2] == (variant, phase)]
        drawn = np.concatenate([vehicle[4] for vehicle in group])
        whole = (drawn > 0).astype(int)  # at least a mile each, so that no more are zero
        whole += generator.multinomial(miles - whole.sum(), drawn / drawn.sum()) * (drawn > 0)
        whole[drawn.argmax()] += miles - whole.sum()
        parts = np.split(whole, np.cumsum([len(vehicle[4]) for vehicle in group])[:-1])
        for (_, _, name, on, _), gaps in zip(group, parts, strict=True):
            times = gaps.cumsum()
            rows += [(variant, name, phase, time, "failure") for time in times[: len(times) - on]]
            rows.append((variant, name, phase, times[-1], "end"))
    note = (
        f"Simulated data (seed {seed}). Only its totals are real: they are those of Table 1 of "
        "Dickinson et al. (2015)."
    )
    return _log(rows, "variant unit phase time event", note, f"simulated_stryker(seed={seed})")


def simulated_one_shot_test() -> pd.DataFrame:
    """Return three made-up failure modes of a one-shot system.

    Returns
    -------
    DataFrame
        A mode table, with the columns mode, failures, fef, fixed_at and failures_after. Its
        `attrs["exposure"]` holds the test's 50 trials.
    """
    rows = [
        ("Seeker", 4, 0.7, 20, 1),
        ("Fin actuator", 2, 0.8, np.nan, np.nan),
        ("Fuze", 1, 0, np.nan, np.nan),
    ]
    table = pd.DataFrame(rows, columns=["mode", "failures", "fef", "fixed_at", "failures_after"])
    note = "Simulated data, made up to suit the model of Wayne (2013), chapter 8. No real system."
    table.attrs.update(notes=(note,), exposure=50)
    return table


def simulated_lives(*, seed: int = 1) -> FailureLog:
    """Return the simulated lives of 20 pump seals, in hours, from a test that stopped at 1,000.

    They are Weibull, with a shape of 2.5 and a scale of 1,100.

    Parameters
    ----------
    seed : int, optional
        Fixes the random numbers, so that the same seed gives the same result.

    Returns
    -------
    FailureLog
        The simulated log, with a unit for each seal.

    Examples
    --------
    >>> len(rw.datasets.simulated_lives().units)
    20
    """
    generator = np.random.default_rng(checks.count("seed", seed, 2**53))
    rows: list[tuple[object, ...]] = []
    for number, life in enumerate(np.ceil(1100 * generator.weibull(2.5, 20)), 1):
        rows += [(f"S{number}", life, "failure")] if life <= 1000 else []
        rows.append((f"S{number}", min(life, 1000), "end"))
    note = (
        f"Simulated data (seed {seed}), from a Weibull, as in Hamada et al. (2008). No real seal."
    )
    return _log(rows, "unit time event", note, f"simulated_lives(seed={seed})")
