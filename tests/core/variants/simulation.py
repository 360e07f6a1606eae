"""Families drawn from the Bayesian models, for the tests and the benchmarks."""

import numpy as np
import pandas as pd

import relwidgets as rw

FORMS = {
    "weibull": {
        "b": (6, 100),
        "spread": 0.4,
        "shape_median": 0.8,
        "shape_spread": 0.4,
        "shift_spread": 0.4,
        "own_shift_spread": 0.5,
    },
    "exponential": {"a": (3, 1), "b": (6, 0.02), "worse": (3, 2), "own_shift_spread": 0.5},
}


def trial(generator, form):
    """Three variants in two phases. In half of the Weibull's pairs of gaps, the split is lost."""
    priors, weibull = rw.VariantPriors(**FORMS[form]), form == "weibull"
    a = generator.normal(0, 0.4) ** -2 if weibull else generator.gamma(3)
    drawn = generator.gamma(a, 1 / generator.gamma(priors.b[0], 1 / priors.b[1]), 3)
    scales, shape = (drawn, generator.lognormal(np.log(0.8), 0.4)) if weibull else (1 / drawn, 1)
    shift = generator.lognormal(0, 0.4) if weibull else generator.beta(3, 2)
    failures, ends = [], []
    own_spread = abs(generator.normal(0, 0.5))
    shifts = shift * generator.lognormal(0, own_spread, 3)
    for variant, scale, whole_shift in zip("ABC", scales, shifts, strict=True):
        for phase, factor in (("DT", 1), ("OT", whole_shift)):
            times = (scale * factor * generator.weibull(shape, 12)).cumsum()
            ends.append((variant, variant, phase, end := min(800, times[-1])))
            times = times[times <= end]
            for i in range(1, len(times)):
                if weibull and generator.random() < 0.5:
                    times[times == times[i - 1]] = times[i]
            failures += [(variant, variant, phase, "all", time) for time in times]
    if not failures:
        return None
    log = rw.FailureLog(
        pd.DataFrame(failures, columns=["variant", "unit", "phase", "mode", "time"]),
        pd.DataFrame(ends, columns=["variant", "unit", "phase", "exposure"]),
        pd.DataFrame(),
        ("DT", "OT"),
        (),
    )
    seed = int(generator.integers(2**31))
    fit = rw.fit_variants(
        log, distribution=form, priors=priors, seed=seed, min_ess=100, max_draws=4000, threads=1
    )
    truths = {"shift[OT]": shift, "spread": a**-0.5, "own_shift_spread": own_spread}
    name = "scale" if weibull else "mtbf"
    truths |= {f"{name}[B, DT]": scales[1], f"{name}[C, OT]": scales[2] * shifts[2]}
    truths |= {"shape": shape} if weibull else {}
    draws = fit.to_frame()
    return {name: (truth, draws[name].to_numpy()) for name, truth in truths.items()}
