"""How often an availability's 80% range holds the truth. Run `python -m` on this module."""

import sys

import numpy as np

import relwidgets as rw

# Each has a mean of 10.
DOWNTIMES = {
    "exponential": lambda random, n: random.exponential(10, n),
    "lognormal, σ = 1": lambda random, n: 10 * random.lognormal(-0.5, 1, n),
    "lognormal, σ = 1.5": lambda random, n: 10 * random.lognormal(-1.125, 1.5, n),
}


def coverage(kind, model, runs):
    """Return the shares of runs in which the truth is within the range, and below it."""
    random, truth, within, below = np.random.default_rng(3), 200 / 210, 0, 0
    for _ in range(runs):
        count = max(int(random.poisson(20)), 3)
        times = DOWNTIMES[kind](random, count)
        low, high = rw.availability(
            failures=count, uptime=4000, downtimes=times, model=model
        ).interval(0.8)
        within, below = within + (low <= truth <= high), below + (truth < low)
    return within / runs, below / runs


if __name__ == "__main__":
    for kind in DOWNTIMES:
        found = {model: coverage(kind, model, 500) for model in ("lognormal", "exponential")}
        sys.stdout.write(f"{kind}: {found}\n")
