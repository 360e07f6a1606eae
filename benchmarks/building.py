"""How long each app takes to build in a process that has built it before."""

import statistics
import time

from relwidgets import apps

RUNS = 7


def seconds_to_build(kind):
    start = time.perf_counter()
    app = kind()
    seconds = time.perf_counter() - start
    app.close()
    return seconds


if __name__ == "__main__":
    for name in apps.__all__:
        if isinstance(kind := getattr(apps, name), type):
            first, *later = (seconds_to_build(kind) for _ in range(1 + RUNS))
            print(f"{name:18} {statistics.median(later):.2f} s  (the first: {first:.2f} s)")
