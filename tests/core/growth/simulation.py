"""Growth tests of systems whose true rates are known."""

import numpy as np
import pandas as pd

import relwidgets as rw

# Wayne (2013), Table 3.1: chance of a fix during the test, modes, β, λ_B, length.
CASES = [
    (0.2, 5000, 0.001, 0.002, 5000),
    (0.1, 2000, 0.0001, 0.02, 5000),
    (0.2, 1000, 0.001, 0.02, 2500),
    (0.1, 500, 0.0001, 0.002, 5000),
    (0.2, 250, 0.001, 0.02, 2500),
]


def growth_test(generator, during, modes, beta, intensity, length):
    """The modes seen, as columns; their failure times; and the true rate once all are fixed."""
    rates = generator.gamma(intensity / beta / modes, beta, modes)
    counts = generator.poisson(rates * length)
    fefs = generator.beta(29.3, 12.56, modes) * (counts > 0)  # mean 0.7, variation 10%
    table, times = {"mode": [], "failures": [], "fef": [], "fixed_at": []}, []
    for mode in np.flatnonzero(counts):
        own, fixed_at = np.sort(generator.uniform(0, length, counts[mode])), np.nan
        if generator.random() < during:
            fixed_at = generator.uniform(own[0], length)
            own = own[(own <= fixed_at) | (generator.random(len(own)) > fefs[mode])]
        times.append(own)
        for column, cell in zip(table, (str(mode), len(own), fefs[mode], fixed_at), strict=True):
            table[column].append(cell)
    return table, times, rates @ (1 - fefs)


def log_of(modes, times, length):
    rows = [(m, t, "failure") for m, own in zip(modes, times, strict=True) for t in own]
    frame = pd.DataFrame([*rows, ("", length, "end")], columns=["mode", "time", "event"])
    return rw.read_log(frame, times="cumulative")
