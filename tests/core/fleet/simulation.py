"""Fleets drawn from the model, for the tests and the benchmarks."""

from dataclasses import replace

import numpy as np
import pandas as pd

import relwidgets as rw

PROPER = {"rate": (4, 100), "b": (4, 0.04), "fix": (6, 7), "fef": (2, 3), "shape_spread": 0.3}
PROPER |= {"phase_spread": 0.6, "unit_spread": 0.5}
FORMS = {
    "related": ({"process": "weibull", "units": "related"}, {"spread": 0.6}),
    "common": ({"process": "weibull", "units": "common", "fixes": "improve"}, {"shape": (9, 10)}),
    "pooled": ({"process": "weibull", "units": "pooled"}, {"a": (3, 1)}),
    "exponential": ({"units": "related", "fixes": "improve"}, {"a": (2, 1)}),
    "mixed, in windows": ({"process": "weibull", "units": {"2": "common"}}, {"a": (3, 1)}),
}


def log_of(generator, rates, shapes, levels, lengths):
    """By mode and unit; mode; mode and phase; and unit and phase."""
    means = rates[:, :, None] * levels[:, None] * lengths ** shapes[:, None, None]
    cells = np.repeat(np.arange(means.size), generator.poisson(means).ravel())
    mode, unit, phase = np.unravel_index(cells, means.shape)
    times = lengths[unit, phase] * generator.random(len(cells)) ** (1 / shapes[mode])
    labels = {"unit": str, "phase": str}
    failures = pd.DataFrame({"unit": unit, "phase": phase, "mode": mode, "time": times})
    unit, phase = np.nonzero(lengths)
    exposure = pd.DataFrame({"unit": unit, "phase": phase, "exposure": lengths[unit, phase]})
    return rw.FailureLog(
        failures.astype(labels | {"mode": str}),
        exposure.astype(labels),
        pd.DataFrame(columns=["unit", "phase", "mode", "exposure"]),
        tuple(map(str, range(lengths.shape[1]))),
        (),
    )


def watched_in(log, *shares):
    """The log as seen between these shares of each unit's time, such as (0.2, 0.5) and (0.7, 1)."""
    keys, whole = ["unit", "phase"], log.exposure["exposure"]
    windows = pd.concat(
        log.exposure[keys].assign(start=a * whole, end=b * whole) for a, b in shares
    )
    ages = log.failures["time"] / log.failures.merge(log.exposure, "left", keys)["exposure"]
    seen = np.any([ages.between(*window) for window in shares], axis=0)
    return replace(
        log,
        failures=log.failures[seen].reset_index(drop=True),
        exposure=log.exposure.assign(exposure=whole * sum(b - a for a, b in shares)),
        windows=windows.sort_values([*keys, "start"], ignore_index=True),
    )


def counted_log(counts, lengths):
    """Failures by mode, unit and phase, spread evenly over the phases' lengths."""
    counts, rows = np.asarray(counts), ["unit,phase,mode,time,event"]
    for (mode, unit, phase), count in np.ndenumerate(counts):
        times = lengths[phase] * (np.arange(count) + (mode + 0.5) / len(counts)) / max(count, 1)
        rows += [f"U{unit},{phase + 1},M{mode},{time},failure" for time in times]
    ends = np.ndindex(counts.shape[1:])
    rows += [f"U{unit},{phase + 1},,{lengths[phase]},end" for unit, phase in ends]
    return rw.read_log("\n".join(rows), times="cumulative")


def trial(generator, form, **wrong):
    """Three modes, four units and three phases, with one unit missing from one."""
    options, more = FORMS[form]
    priors, improve = rw.FleetPriors(**PROPER | more), "fixes" in options

    def gamma(pair, size):
        return generator.gamma(pair[0], 1 / pair[1], size)

    groups = (1 if form == "pooled" else 3), 1
    a = gamma(priors.a, groups) if priors.a else generator.normal(0, priors.spread, groups) ** -2
    unit_spread = abs(generator.normal(0, priors.unit_spread))
    unit_factors = generator.lognormal(0, unit_spread, 4)
    rates = generator.gamma(a, 1 / gamma(priors.b, groups), (3, 4)) * unit_factors
    common = {"common": [0, 1, 2], "mixed, in windows": [2]}.get(form, [])
    rates[common] = gamma(priors.rate, (len(common), 1))
    shapes = gamma(priors.shape, 3) if priors.shape else generator.lognormal(0, 0.3, 3)
    shapes = shapes if "process" in options else np.ones(3)
    shared_fixes = generator.lognormal(0, priors.phase_spread, 2)
    fixes = shared_fixes * gamma(priors.fix, (3, 2))
    if improve:
        fixes = 1 - generator.beta(*priors.fef, (3, 2))
    lengths = np.array([[30.0, 50, 20], [40, 0, 60], [25, 45, 45], [70, 30, 35]])
    if (rates * 70 ** shapes[:, None]).max() > 1e5:
        return None  # too large to simulate, and too rare to move the ranks
    log = log_of(generator, rates, shapes, np.c_[np.ones(3), fixes].cumprod(1), lengths)
    if "windows" in form:
        log = watched_in(log, (0.1, 0.45), (0.6, 1))
    if len(log.modes) < 3:
        return None
    priors = rw.FleetPriors(**PROPER | more | wrong)
    seed = int(generator.integers(2**31))
    fit = rw.fit_fleet(
        log, **options, priors=priors, rare=0, seed=seed, min_ess=100, max_draws=4000, threads=1
    )
    draws, typical = fit.to_frame(), fit.model.data.typical
    group = "all pooled modes" if form == "pooled" else "0"
    truths = {
        "rate[0, 1]": rates[0, 1] * typical ** (shapes[0] - 1),
        "rate[2, 0]": rates[2, 0] * typical ** (shapes[2] - 1),
        "shape[0]": shapes[0],
        "fix[0, 1]": fixes[0, 0],
        "fix[1, 2]": fixes[1, 1],
        f"a[{group}]": a[0, 0],
        "shared_fix[1]": shared_fixes[0],
        "unit_factor[3]": unit_factors[3],
        "unit_spread": unit_spread,
    }
    return {
        name: (truth, draws[name].to_numpy()) for name, truth in truths.items() if name in draws
    }
