"""Fleets drawn from the model, for the tests and the benchmarks."""

import numpy as np
import pandas as pd

import relwidgets as rw

PROPER = {"rate": (4, 100), "b": (4, 0.04), "fix": (6, 7), "fef": (2, 3), "shape_spread": 0.3}
FORMS = {
    "related": ({"process": "weibull", "units": "related"}, {"spread": 0.6}),
    "common": ({"process": "weibull", "units": "common", "fixes": "improve"}, {"shape": (9, 10)}),
    "pooled": ({"process": "weibull", "units": "pooled"}, {"a": (3, 1)}),
    "exponential": ({"units": "related", "fixes": "improve"}, {"a": (2, 1)}),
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


def trial(generator, form, **wrong):
    """Two modes, four units and three phases, with one unit missing from one."""
    options, more = FORMS[form]
    priors = rw.FleetPriors(**PROPER | more)

    def gamma(pair, size):
        return generator.gamma(pair[0], 1 / pair[1], size)

    groups = (1 if form == "pooled" else 2), 1
    a = gamma(priors.a, groups) if priors.a else generator.normal(0, priors.spread, groups) ** -2
    rates = generator.gamma(a, 1 / gamma(priors.b, groups), (2, 4))
    if form == "common":
        rates = gamma(priors.rate, (2, 1)).repeat(4, 1)
    shapes = gamma(priors.shape, 2) if priors.shape else generator.lognormal(0, 0.3, 2)
    shapes = shapes if "process" in options else np.ones(2)
    improve = "fixes" in options
    fixes = 1 - generator.beta(*priors.fef, (2, 2)) if improve else gamma(priors.fix, (2, 2))
    lengths = np.array([[30.0, 50, 20], [40, 0, 60], [25, 45, 45], [70, 30, 35]])
    if (rates * 70 ** shapes[:, None]).max() > 1e5:
        return None  # too large to simulate, and too rare to move the ranks
    log = log_of(generator, rates, shapes, np.c_[[1, 1], fixes].cumprod(1), lengths)
    if len(log.modes) < 2:
        return None
    priors = rw.FleetPriors(**PROPER | more | wrong)
    seed = int(generator.integers(2**31))
    fit = rw.fit_fleet(log, **options, priors=priors, rare=0, seed=seed, min_ess=200, threads=1)
    draws, typical = fit.to_frame(), fit.model.data.typical
    group = "all pooled modes" if form == "pooled" else "0"
    truths = {
        "rate[0, 1]": rates[0, 1] * typical ** (shapes[0] - 1),
        "shape[0]": shapes[0],
        "fix[0, 1]": fixes[0, 0],
        "fix[1, 2]": fixes[1, 1],
        f"a[{group}]": a[0, 0],
    }
    return {
        name: (truth, draws[name].to_numpy()) for name, truth in truths.items() if name in draws
    }
