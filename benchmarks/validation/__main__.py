"""Write the manual's two validation pages, from the text beside this file and a fresh run."""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from string import Template

from . import exact, printed, sampled, simulated
from .rows import Outcome, table

HERE = Path(__file__).parent
PAGES = HERE.parents[1] / "docs" / "methods"
TITLES = {
    "haman": "Haman et al. (2024)",
    "gilman": "Gilman et al. (2018)",
    "dickinson": "Dickinson et al. (2015)",
    "fronczyk": "Fronczyk et al.",
    "wayne": "Wayne (2013)",
}


def write(name, tables):
    text = Template((HERE / name).read_text(encoding="utf-8")).substitute(tables)
    (PAGES / name).write_text(text, encoding="utf-8")


def papers(jltv):
    found = {
        "haman": [*exact.haman()],
        "gilman": [*exact.gilman(), *sampled.gilman(jltv)],
        "dickinson": [*exact.dickinson()],
        "fronczyk": [*exact.fronczyk(), *sampled.fronczyk()],
        "wayne": [*exact.wayne()],
    }
    headers = ["Figure", "Published", "relwidgets", "Outcome", "Note"]
    tables = {paper: table(headers, "lrrll", rows) for paper, rows in found.items()}
    counts = {paper: Counter(row.outcome for row in rows) for paper, rows in found.items()}
    summary = [[TITLES[paper], *(counts[paper][one] for one in Outcome)] for paper in found]
    return tables | {"summary": table(["Paper", *Outcome], "lrrrr", summary)}


def simulations():
    with ProcessPoolExecutor() as pool:
        projection, handbook = simulated.projection(pool)
        return {
            "projection": projection,
            "handbook": handbook,
            "assumed_right": simulated.operation(pool, printed.TABLE_4_2, 0.2),
            "assumed_low": simulated.operation(pool, printed.TABLE_4_3, 0.1),
            "assumed_high": simulated.operation(pool, printed.TABLE_4_4, 0.3),
        }


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.validation", description=__doc__)
    parser.add_argument("jltv", type=Path, help="the path of Gilman's JLTVData.csv")
    parser.add_argument(
        "--quick", action="store_true", help="leave Wayne's simulations as they are"
    )
    given = parser.parse_args()
    if not given.jltv.is_file():
        parser.error(f"There is no file {given.jltv}.")
    write("validation.md", papers(given.jltv))
    if not given.quick:
        write("wayne-simulations.md", simulations())


if __name__ == "__main__":
    main()
