"""What the widgets of sampled models share."""

from ...core.sampling.diagnostics import Diagnostics
from ...core.wording import figure
from .fields import Field, choice
from .table import Table, column

_ROWS = 8

PRIORS = choice(
    "priors",
    "Priors",
    "The published ones give another answer in another unit.",
    compact=True,
    default="Default",
    published="Published",
    given="As set in code",
)
SAMPLER = (
    Field(
        "min_ess",
        "Effective draws",
        "Four times as many halve the Monte Carlo error.",
        1000,
        whole=True,
        limits=(100, 20_000),
    ),
    Field("seed", "Seed", "The same seed gives the same numbers.", 0, whole=True),
)


def most_draws(min_ess: int) -> int:
    return max(40_000, 10 * min_ess)


def show_diagnostics(table: Table, diagnostics: Diagnostics) -> None:
    worst = diagnostics.worst.head(_ROWS)
    table.caption = f"The {len(worst)} least well sampled of {len(diagnostics.table):,} parameters"
    table.columns = [
        column("Parameter", worst["parameter"]),
        column("Mean", worst["mean"], figure),
        column("Monte Carlo error", worst["mcse"], lambda error: figure(error, 2)),
        column("R-hat", worst["rhat"], "{:.3f}".format),
        column("Effective draws, bulk", worst["ess_bulk"], "{:,.0f}".format),
        column("Effective draws, tails", worst["ess_tail"], "{:,.0f}".format),
    ]
