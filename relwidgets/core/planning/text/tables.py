"""Tables of plans as text."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from ...wording import Rounding, chance, figure, length_of
from .plan_text import within


def cells(table: pd.DataFrame, rounding: Rounding = "up") -> pd.DataFrame:
    """Return the cells as text. Lengths are rounded towards the side that keeps the risk."""

    def length(exposure: float) -> str:
        return length_of(exposure, "", rounding)

    formats: dict[str, Callable[[Any], str]] = {
        "allowed_failures": str,
        "exposure": length,
        "exposure_per_unit": length,
        "consumer_risk": chance,
        "worst_risk": chance,
        "producer_risk": chance,
        "pass_probability": chance,
        "feasible": lambda feasible: "yes" if feasible else "no",
    }
    texts = {}
    for name in [name for name in formats if name in table]:
        texts[name] = [formats[name](x) for x in table[name].tolist()]
        if (errors := table.get(f"{name}_error")) is None:
            continue
        if name == "exposure":
            texts[name] = [
                f"{x} ± {figure(e, 2)}" for x, e in zip(texts[name], errors, strict=True)
            ]
        else:
            texts[name] = list(map(within, table[name], errors))
    return pd.DataFrame(texts)
