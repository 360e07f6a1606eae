"""What the parts with sampled models share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..core.sampling.diagnostics import Diagnostics
from ..core.sampling.priors import chosen_model
from ..core.wording import figure
from ..io.study.entries import Entry, Origin
from .framework import inputs
from .framework.fields import Field, label_options
from .framework.part import Part
from .framework.view import Listing, Prompt, column, setting

_ROWS = 8


def model(help: str) -> Any:
    """Declare the choice of model. Studies that predate it were fitted with the published one."""
    options = {"robust": "Robust", "published": "As published"}
    return inputs.choice("Model", help, options, older="published", compact=True)


def model_in_use(part: Part, *, published_priors: bool) -> str:
    """Return the part's model. Until someone chooses it, it follows the priors, and shows so."""
    if part.origin("model") is Origin.DEFAULT:
        part.typed["model"] = name = chosen_model(None, published_priors=published_priors)
        part.entered["model"] = Entry(name, Origin.DEFAULT)
    return str(part.typed["model"])


def offer_robust(assumption: str, priors: object) -> Prompt:
    switch = setting(model="robust", priors="default" if priors == "published" else priors)
    return Prompt(
        f"This is the published model, which assumes that {assumption}. Where that is wrong, its "
        "intervals are too narrow. The robust model does not assume it.",
        {"Use the robust model": switch},
    )


def priors(kind: type) -> Any:
    """Declare the choice of priors. Code can also set an object of this kind."""
    return inputs.choice(
        "Priors",
        "The published priors give another answer if the unit is changed.",
        {"default": "Default", "published": "Published"},
        compact=True,
        folded=True,
        holds=(kind,),
    )


def min_ess() -> Any:
    return inputs.whole(
        "Effective draws",
        "The model is solved by random sampling. Four times as many draws halve its error.",
        default=1000,
        limits=(100, 20_000),
        folded=True,
    )


def seed() -> Any:
    help = "It starts the random sampling. The same seed gives the same numbers."
    return inputs.whole("Seed", help, default=0, folded=True)


def most_draws(min_ess: int) -> int:
    return max(40_000, 10 * min_ess)


def diagnostics_table(diagnostics: Diagnostics) -> Listing:
    worst = diagnostics.worst.head(_ROWS)
    title = f"The {len(worst)} least well sampled of {len(diagnostics.table):,} parameters"
    columns = [
        column("Parameter", worst["parameter"]),
        column("Mean", worst["mean"], figure),
        column("Monte Carlo error", worst["mcse"], lambda error: figure(error, 2)),
        column("R-hat", worst["rhat"], "{:.3f}".format),
        column("Effective draws, bulk", worst["ess_bulk"], "{:,.0f}".format),
        column("Effective draws, tails", worst["ess_tail"], "{:,.0f}".format),
    ]
    return Listing(title, columns, diagnostics.table)


def with_labels(part: Part, one: Field, none: str, labels: Sequence[str]) -> Field:
    """Return a menu that `inputs.label_menu` declared, with these labels in it.

    A label that was chosen and is not in the data stays in view, beside the error that it causes.
    """
    options, entry = label_options(none, labels), part.scope.own(one.name)
    if entry and entry.text not in options:
        options[entry.text] = f"{entry.text[1:]} (not in the data)"
    return replace(one, options=options)
