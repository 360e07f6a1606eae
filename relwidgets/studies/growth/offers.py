"""What the growth and one-shot projections share: uncertain FEFs, and one click to a remedy."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...core.cautions import Caution
from ...core.growth.text import EMPIRICAL_BAYES, FIXES_FAILED, SUGGESTED_FEF_SD
from ..framework import inputs
from ..framework.part import Part
from ..framework.view import Action, Prompt, setting

METHODS = {
    "bayes": "Nothing: learn it from this test",
    "empirical": "Estimate it from this test, and treat the estimate as exact (Wayne's method; "
    "intervals are too narrow)",
}


def fef_sd(**options: Any) -> Any:
    return inputs.fraction(
        "Uncertainty of the FEFs",
        "The standard deviation of every FEF that has none in the table, as 0.2 or 20%. Later "
        "failures can then correct the FEFs.",
        placeholder="none",
        limits=(0, 0.5),
        folded=True,
        **options,
    )


def remedies(cautions: Iterable[Caution], *, fef_sd: float | None, method: Any) -> list[Prompt]:
    """Return an offer for each caution that one change of the inputs would answer."""
    codes, offers = {caution.code for caution in cautions}, []
    if FIXES_FAILED in codes and not fef_sd:
        offers.append(
            Prompt(
                "With uncertain FEFs, the failures after each fix can correct the projection.",
                {"Use uncertain FEFs": setting(fef_sd=SUGGESTED_FEF_SD)},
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
