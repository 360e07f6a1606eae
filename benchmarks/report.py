"""Timing, and printing a figure beside its target."""

import os
import platform
import statistics
import time


def median_ms(function, repeats):
    function()  # warm
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def machine():
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")


def show(name, value, unit, *, at_most=None, at_least=None):
    limits = {"at least": at_least, "at most": at_most}
    target = ", ".join(f"{words} {limit:,}" for words, limit in limits.items() if limit is not None)
    if target:
        missed = (at_least is not None and value < at_least) or (
            at_most is not None and value > at_most
        )
        target += ": MISSED" if missed else ": met"
    print(f"{name:<58}{value:>10,.{2 if value < 100 else 0}f} {unit:<6}{target}")
