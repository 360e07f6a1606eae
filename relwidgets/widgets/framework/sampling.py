"""What the widgets of sampled models share."""

from collections.abc import Callable

from ...core.sampling.diagnostics import Diagnostics
from ...core.sampling.priors import chosen_model
from ...core.wording import figure
from . import inputs
from .elements.notice import Prompt
from .elements.table import Table, column
from .origins import Origin
from .panel import Panel

_ROWS = 8


def model(help: str) -> inputs.Input:
    """Declare the choice of model. Studies that predate it were fitted with the published one."""
    options = {"robust": "Robust", "published": "As published"}
    return inputs.choice("Model", help, options, older="published", compact=True)


def model_in_use(panel: Panel, *, published_priors: bool) -> str:
    """Return the panel's model. Until someone chooses it, it follows the priors, and shows so."""
    if panel.origin("model") is not Origin.DEFAULT:
        return str(panel.get("model"))
    name = chosen_model(None, published_priors=published_priors)
    panel.forms[inputs.MAIN_FORM].write(Origin.DEFAULT, model=name)
    return name


def offer_robust(assumption: str, switch: Callable[[], None]) -> Prompt:
    return Prompt(
        f"This is the published model, which assumes that {assumption}. Where that is wrong, its "
        "intervals are too narrow. The robust model does not assume it.",
        {"Use the robust model": switch},
    )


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
