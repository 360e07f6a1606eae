"""Write docs/validation.md. The argument is the path of Gilman's JLTVData.csv."""

import sys
import textwrap
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from . import exact, sampled, simulated
from .rows import REASONS, line

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
OPENING = """\
# Validation

The results that the five papers print, beside ours, which are rounded alike. A letter refers to the
[reasons](#reasons) below. Nothing is tuned to match. Plots with no printed values, such as Wayne's
Figures 3.5 and 4.4 to 4.11, are left out. [Simulation studies](simulation.md) shows how often our
own bounds hold.

`python -m benchmarks.validation JLTVData.csv` writes this page. That file is in the GitHub
repository jfgilman/ST740.

| Source | Figure | Published | relwidgets | Why they differ |
|---|---|---|---|---|
"""


def main():
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_file():
        sys.exit(__doc__)
    with ProcessPoolExecutor() as pool:
        sources = {
            "Haman et al. (2024)": [*exact.haman()],
            "Gilman et al. (2018)": [*exact.gilman(), *sampled.gilman(sys.argv[1])],
            "Dickinson et al. (2015)": [*exact.dickinson()],
            "Fronczyk et al.": [*sampled.fronczyk()],
            "Wayne (2013)": [
                *exact.wayne(),
                *simulated.projection(pool),
                *simulated.operation(pool),
            ],
        }
    table = [
        f"| {source if row is rows[0] else source.split()[0]} {line(row)}\n"
        for source, rows in sources.items()
        for row in rows
    ]
    reasons = [
        textwrap.fill(f"- **{key}.** {text}", 100, subsequent_indent="  ") + "\n"
        for key, text in REASONS.items()
    ]
    PAGE.write_text("".join([OPENING, *table, "\n## Reasons\n\n", *reasons]), encoding="utf-8")


if __name__ == "__main__":
    main()
