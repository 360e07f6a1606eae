"""Write the manual's two validation pages, from the text beside this file and a fresh run."""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from string import Template

from . import exact, sampled, simulated
from .rows import Outcome, table, tables

HERE = Path(__file__).parent
PAGES = HERE.parents[1] / "docs" / "methods"
TITLES = {
    "haman": "Haman et al. (2024)",
    "gilman": "Gilman et al. (2018)",
    "dickinson": "Dickinson et al. (2015)",
    "fronczyk": "Fronczyk et al.",
    "wayne": "Wayne (2013)",
}


def write(name, parts):
    text = Template((HERE / name).read_text(encoding="utf-8")).substitute(parts)
    (PAGES / name).write_text(text, encoding="utf-8")


def papers(jltv):
    found = {
        "haman": [*exact.haman()],
        "gilman": [*exact.gilman(), *sampled.gilman(jltv)],
        "dickinson": [*exact.dickinson()],
        "fronczyk": [*exact.fronczyk(), *sampled.fronczyk()],
        "wayne": [*exact.wayne()],
    }
    written = {k: text for paper, rows in found.items() for k, text in tables(paper, rows).items()}
    counts = {paper: Counter(row.outcome for row in rows) for paper, rows in found.items()}
    summary = [[TITLES[paper], *(counts[paper][one] for one in Outcome)] for paper in found]
    return written | {"summary": table(["Paper", *Outcome], "lrrrr", summary)}


def simulations(workers):
    with ProcessPoolExecutor(workers) as pool:
        projection, handbook = simulated.projection(pool)
        return {
            "projection": projection,
            "handbook": handbook,
            "assumed_right": simulated.rightly_assumed(pool),
            "assumed_wrong": simulated.wrongly_assumed(pool),
        }


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.validation", description=__doc__)
    parser.add_argument("jltv", type=Path, help="the path of Gilman's JLTVData.csv")
    parser.add_argument(
        "--quick", action="store_true", help="leave Wayne's simulations as they are"
    )
    parser.add_argument("--workers", type=int, help="processes; by default, one a core")
    given = parser.parse_args()
    if not given.jltv.is_file():
        parser.error(f"There is no file {given.jltv}.")
    write("validation.md", papers(given.jltv))
    if not given.quick:
        write("wayne-simulations.md", simulations(given.workers))


if __name__ == "__main__":
    main()
