"""What the widgets of sampled models share."""

from ...core.sampling.diagnostics import Diagnostics
from ...core.wording import figure
from . import inputs
from .table import Table, column

_ROWS = 8


def priors(kind: type) -> inputs.Input:
    """Declare the choice of priors. Code can also set an object of this kind."""
    return inputs.choice(
        "Priors",
        "The published priors give another answer if the unit is changed.",
        {"default": "Default", "published": "Published"},
        compact=True,
        folded=True,
        holds=(kind,),
    )


def min_ess() -> inputs.Input:
    return inputs.whole(
        "Effective draws",
        "The model is solved by random sampling. Four times as many draws halve its error.",
        default=1000,
        limits=(100, 20_000),
        folded=True,
    )


def seed() -> inputs.Input:
    help = "It starts the random sampling. The same seed gives the same numbers."
    return inputs.whole("Seed", help, default=0, folded=True)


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
