"""A table of past programmes, checked, and the change that it predicts in words."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from .. import checks
from ..errors import InputError
from ..wording import counted, figure
from .forms.past_programmes import LearntMultiplier, Programme, log_ratios
from .text import ChangeWords

Programmes: TypeAlias = pd.DataFrame | Mapping[str, Any]

COLUMNS = ("dt_failures", "dt_exposure", "ot_failures", "ot_exposure")
NOTE = (
    "The change is learnt from past programmes. It holds only if this programme is like them, and "
    "if they were not picked for how they turned out."
)
_MOST_PROGRAMMES, _MOST_RATIO = 1000, 100.0


def checked_programmes(table: Programmes) -> tuple[Programme, ...]:
    if isinstance(table, Mapping):
        try:
            table = pd.DataFrame(dict(table))
        except (TypeError, ValueError):
            raise InputError("must map each column to a list, all as long.", "table") from None
    frame = checks.instance("table", table, pd.DataFrame)
    for name in COLUMNS:
        if list(frame).count(name) != 1:
            raise InputError(f"needs one column “{name}”. It needs {', '.join(COLUMNS)}.", "table")
    if not 1 <= len(frame) <= _MOST_PROGRAMMES:
        raise InputError(f"must list 1 to {_MOST_PROGRAMMES:,} past programmes.", "table")
    rows = frame[list(COLUMNS)].to_numpy(dtype=object)
    return tuple(_checked(number, *row) for number, row in enumerate(rows, 1))


def _checked(number: int, *cells: object) -> Programme:
    where = f"In row {number},"
    row = (
        checks.count(f"{where} the number of developmental failures", cells[0]),
        checks.positive(f"{where} the developmental exposure", cells[1]),
        checks.count(f"{where} the number of operational failures", cells[2]),
        checks.positive(f"{where} the operational exposure", cells[3]),
    )
    if not row[0] and not row[2]:
        raise InputError(
            f"{where} neither test had a failure, so it cannot show a change. Leave it out."
        )
    logs, variances = log_ratios((row,))
    if abs(logs[0]) - 2 * math.sqrt(variances[0]) > math.log(_MOST_RATIO):
        raise InputError(
            f"{where} one test's failure rate is over {_MOST_RATIO:.0f} times the other's. Check "
            "that the two exposures are in the same unit."
        )
    return row


def describe(multiplier: LearntMultiplier, words: ChangeWords) -> str:
    best, middle, worst = (1 - 1 / multiplier.quantiles(np.array([0.1, 0.5, 0.9]))).tolist()

    def size(loss: float) -> str:
        return f"{figure(100 * abs(loss), 2)}%"

    def either(loss: float) -> str:
        return f"a {'rise' if loss < 0 else 'fall'} of {size(loss)}"

    source = counted(len(multiplier.programmes), "past programme")
    return (
        f"{words.by(middle, f'about {size(middle)}, going by {source}')} There is an 80% chance "
        f"that the change is between {either(best)} and {either(worst)}."
    )
