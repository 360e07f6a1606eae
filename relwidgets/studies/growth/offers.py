"""What the growth and one-shot projections share: the model, and one click to a remedy."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...core.cautions import Caution
from ...core.growth.learning.result import Learning
from ...core.growth.projection.arguments import Model
from ...core.growth.text import EMPIRICAL_BAYES, FEFS_LOWERED, FIXES_FAILED
from ...plots.canvas import with_unit
from ..beliefs.thresholds import asking
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import Action, Listing, Prompt, column, figures, setting

METHODS = {
    "bayes": "Nothing: learn it from this test",
    "empirical": "Estimate it from this test, and treat the estimate as exact (Wayne's method; "
    "intervals are too narrow)",
}


def model(**options: Any) -> Any:
    return inputs.choice(
        "The fixes' effect (FEFs) is",
        "Fixes often do less than was hoped. The model that learns lets later failures say so.",
        {"learning": "Learnt from the tests", "published": "As stated (published model)"},
        example="published",
        older="published",
        **options,
    )


def model_for(chosen: Model, method: Any) -> Model:
    """Return the model that is used. Empirical Bayes is a method of the published model alone."""
    return "published" if method == "empirical" else chosen


def not_learning(chosen: Model, used: Model) -> list[Prompt]:
    said = "Wayne's method takes the FEFs as stated, so they are not learnt from the tests."
    return [Prompt(said)] if chosen != used else []


def both_models(learning: Learning | None, exposure_unit: str) -> Listing | None:
    if learning is None:
        return None
    table, scale = learning.table, learning.belief.scale
    median = with_unit(f"Median {scale.name}", asking(learning.belief).unit(exposure_unit))
    labels = {"median": median, "low": "80% from", "high": "80% to"}
    columns = [figures(label, table[name], scale.amount) for name, label in labels.items()]
    return Listing("Beside the published model", [column("Model", table["model"]), *columns], table)


def fef_sd(**options: Any) -> Any:
    return inputs.fraction(
        "Uncertainty of the FEFs",
        "The standard deviation of every FEF that has none in the table, as 0.2 or 20%. It doubts "
        "each fix on its own.",
        placeholder="none",
        limits=(0, 0.5),
        folded=True,
        **options,
    )


def remedies(cautions: Iterable[Caution], *, method: Any) -> list[Prompt]:
    """Return an offer for each caution that one change of the inputs would answer."""
    codes, offers = {caution.code for caution in cautions}, []
    if codes & {FIXES_FAILED, FEFS_LOWERED} and method != "empirical":
        offers.append(
            Prompt(
                "The failures after the fixes can correct the projection.",
                {"Use the model that learns": setting(model="learning")},
            )
        )
    if EMPIRICAL_BAYES.code in codes and method == "empirical":
        offers.append(
            Prompt(
                "The default model allows for the uncertainty of that estimate.",
                {"Switch to the default model": setting(method="bayes")},
            )
        )
    return offers


def doubt_prompts(part: Part, name: str) -> list[Prompt]:
    """Return the offer to drop a reader's doubts about a table, if there are any."""
    table = part.tables[name]
    text = f"Check “{table.declared.title}” against your file, and correct any cell that is wrong."
    trusted = replace(table.entry, value=replace(table.cells, doubts=()))
    actions: dict[str, Action] = {"The table is right": lambda edit: edit.put(name, trusted)}
    return [Prompt(text, actions)] if table.cells.doubts else []
