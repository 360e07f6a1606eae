"""Print the tables of docs/methods/robustness.md.

python -m benchmarks.robustness [DOMAIN ...] [--runs N] [--workers N] [--match TEXT]
"""

import argparse
import importlib
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from .runner import HEADER, tally

DOMAINS = ("programmes", "fleet", "variants", "growth", "oneshot", "series")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("domains", nargs="*", default=DOMAINS, help=", ".join(DOMAINS))
    parser.add_argument("--runs", type=int, help="programmes a row; by default, as in the manual")
    parser.add_argument("--workers", type=int, help="processes; by default, one a core")
    parser.add_argument("--match", default="", help="only rows whose model or truth has this text")
    options, missed = parser.parse_args(), False
    with ProcessPoolExecutor(options.workers) as pool:
        for domain in options.domains:
            module = importlib.import_module(f".{domain}", __package__)
            header, count = getattr(module, "HEADER", HEADER), getattr(module, "tally", tally)
            runs = options.runs or getattr(module, "RUNS", 400)
            print(f"\n{domain.capitalize()}, {runs:,} runs a row\n\n{header}")
            for row in module.ROWS:
                if options.match in f"{row.model} {row.truth}":
                    found = count(row, runs, partial(pool.map, chunksize=10))
                    missed |= bool(found.faults)
                    print(found, flush=True)
    raise SystemExit(missed)


if __name__ == "__main__":
    main()
