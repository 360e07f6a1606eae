"""The table of experts. Each gives chips, or two or three figures."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from ....core.beliefs.elicitation import Quantiles
from ....core.beliefs.evidence.entries import Expert
from ....core.beliefs.reliability import AnyBelief
from ....core.beliefs.scales.base import Scale
from ....core.errors import InputError
from ....core.growth.table import Fault
from ....core.wording import quoted
from ...framework.fields import Field, Quantity
from ...framework.part import NotReady
from ...framework.tables import TableInput, Values, rows_of
from ..thresholds import ASKING, Asking
from .board import Board
from .columns import COUNTED, common_faults, is_set_aside, names_of

NOUN = "Expert"
_FIGURES = ("low", "median", "high")
# The chance of a value below an expert's low figure, and the words for it.
TAILS = {"quartiles": 0.25, "tertiles": 1 / 3, "deciles": 0.1, "twentieths": 0.05}
TAIL_LABELS = {
    "quartiles": "Quartiles (1 in 4)",
    "tertiles": "Tertiles (1 in 3)",
    "deciles": "1 in 10",
    "twentieths": "1 in 20",
}


def experts_table(ask: Asking) -> TableInput:
    measure = ask.scale.name

    def value(label: str, help: str, name: str, *, hard: bool = False) -> Field:
        limits = ask.hard_limits if hard else ask.judged_limits
        return Field(label, help, name, quantity=ask.quantity, placeholder="–", limits=limits)

    side = "“Low and high are” sets the chance that the {} is {} this. Give any two of the three."
    limit = "The fit is not cut there, but you are told how much of it lies beyond."
    fields = [
        Field("Name", "The person, or the group.", "name", "text"),
        Field(
            "Weight",
            "An expert at 2 counts twice as much as one at 1.",
            "weight",
            limits=(1e-6, 1e6),
            placeholder="1",
        ),
        value("Low", side.format(measure, "below"), "low"),
        value("Median", f"The {measure} is as likely to be above this as below it.", "median"),
        value("High", side.format(measure, "above"), "high"),
        Field("Or chips", "The board fills this in: its range, then each bin.", "chips", "text"),
        Field("Basis", "What the judgement rests on, for the report.", "conditions", "text"),
        COUNTED,
        value("Lowest possible", limit, "lowest", hard=True),
        value("Highest possible", limit, "highest", hard=True),
        Field(
            "How sure",
            "For this expert alone: the chance of a value above the low figure, and likewise "
            "below the high one. Empty means as “Low and high are” says.",
            "sure",
            quantity=Quantity.PERCENT,
            placeholder="–",
            limits=(50.1, 99.99),
        ),
    ]
    return TableInput(
        "Experts",
        fields,
        optional=["lowest", "highest", "sure"],
        wide="chips",
        optional_label="Hard limits, and how sure each is",
        sortable=False,  # the board follows an expert by row
        skips=is_set_aside,
    )


@lru_cache(maxsize=128)  # an edit to one row leaves the other fits as they were
def fitted(judgement: Board | Quantiles, scale: Scale) -> AnyBelief:
    if isinstance(judgement, Board):
        return ASKING[scale].from_chips(judgement.chips)
    return ASKING[scale].from_quantiles(dict(judgement))


def experts_in(rows: Sequence[Mapping[str, Any]], tail: float, ask: Asking) -> list[Expert]:
    """Return the experts. `tail` is the chance of a value below a low figure."""
    return [
        Expert(
            name=name,
            belief=_belief(
                name, row, round(1 - row["sure"], 15) if row["sure"] else tail, ask.scale
            ),
            weight=row["weight"] or 1,
            lowest=row["lowest"],
            highest=row["highest"],
            conditions=row["conditions"],
        )
        for name, row in zip(names_of([row["name"] for row in rows], NOUN), rows, strict=True)
    ]


def _belief(name: str, row: Mapping[str, Any], tail: float, scale: Scale) -> AnyBelief:
    pairs = zip((tail, 0.5, 1 - tail), (row[key] for key in _FIGURES), strict=True)
    given = tuple(pair for pair in pairs if pair[1] is not None)
    if not row["chips"] and len(given) < 2:
        raise NotReady(
            f"{quoted(name)} has no view yet. Place chips, give two of the three figures, or "
            "delete the row."
        )
    board = Board.parse(row["chips"], scale) if row["chips"] else None
    try:
        return fitted(board or given, scale)
    except InputError as error:
        # Too few chips are a step on the way, and not a mistake.
        raise (NotReady if board else InputError)(f"About {quoted(name)}: {error}") from None


def faults_in_experts(cells: Values, ask: Asking) -> Iterator[Fault]:
    yield from common_faults(cells, NOUN)
    for place, row in enumerate(rows_of(cells)):
        given = [name for name in _FIGURES if row[name] is not None]
        for lower, higher in pairwise(given):
            if row[higher] <= row[lower]:
                yield Fault(place, higher, f"must be above the {lower} figure.")
        if row["highest"] is not None and row["highest"] <= (row["lowest"] or 0):
            yield Fault(place, "highest", "must be above the lowest possible value.")
        if row["chips"] and given:
            yield Fault(place, given[0], "cannot be used with chips. Clear one or the other.")
        elif row["chips"]:
            try:
                Board.parse(row["chips"], ask.scale)
            except InputError as error:
                yield Fault(place, "chips", error.reason)
