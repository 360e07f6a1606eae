"""Words and table cells that the planning results share."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ..beliefs.belief import Belief
from ..beliefs.forms.sample import Sample
from ..beliefs.reliability import AnyBelief, ReliabilityBelief
from ..wording import Rounding, chance, figure

CONSTANT_RATE = "Failures are assumed to come at a constant rate throughout the test."
INDEPENDENT = "Trials are assumed to be independent, each with the same chance of working."
DIFFERENT_QUESTIONS = (
    "Classical and posterior risks answer different questions. The classical consumer's risk is "
    "the chance of passing if the MTBF is exactly the requirement. The posterior one is the "
    "chance that the MTBF falls short, given a pass and the earlier evidence."
)


def assumptions(belief: AnyBelief) -> tuple[str, ...]:
    """The belief's notes, and that the rate is constant unless they say otherwise."""
    if isinstance(belief, ReliabilityBelief):
        return (*belief.notes, INDEPENDENT)
    held = belief.recipe.mixture()
    return (*belief.notes, *([] if isinstance(held, Sample) and held.clock else [CONSTANT_RATE]))


def is_drawn(belief: AnyBelief) -> bool:
    return isinstance(belief, Belief) and isinstance(belief.recipe.mixture(), Sample)


def within(probability: float, error: float | None) -> str:
    """A chance, with its Monte Carlo standard error if it has one."""
    return chance(probability) + ("" if error is None else f" ± {max(0.1, 100 * error):.1f}")


def cells(table: pd.DataFrame, rounding: Rounding = "up") -> pd.DataFrame:
    """A table of plans as text. Lengths are rounded towards the side that keeps the risk."""
    formats: dict[str, Callable[[Any], str]] = {
        "exposure": lambda exposure: figure(exposure, rounding=rounding),
        "consumer_risk": chance,
        "producer_risk": chance,
        "pass_probability": chance,
        "feasible": lambda feasible: "yes" if feasible else "no",
        "allowed_failures": str,
    }
    texts = {}
    for name in table.columns[~table.columns.str.endswith("_error")]:
        texts[name] = [formats.get(name, figure)(x) for x in table[name].tolist()]
        if (errors := table.get(f"{name}_error")) is None:
            continue
        if name == "exposure":
            texts[name] = [
                f"{x} ± {figure(e, 2)}" for x, e in zip(texts[name], errors, strict=True)
            ]
        else:
            texts[name] = list(map(within, table[name], errors))
    return pd.DataFrame(texts)
