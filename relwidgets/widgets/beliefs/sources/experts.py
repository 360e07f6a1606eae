"""The table of experts. Each gives chips, or two or three figures."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any

from ....core.beliefs.belief import Belief
from ....core.beliefs.elicitation import Quantiles
from ....core.beliefs.evidence.entries import Expert
from ....core.beliefs.reliability import AnyBelief, ReliabilityBelief
from ....core.errors import InputError
from ....core.growth.table import Fault
from ....core.wording import quoted
from ...framework.elements.grid import Cells, Grid
from ...framework.fields import Field, Scale
from ...framework.node import NotReady
from ..thresholds import NEAR_ONE
from .board import Board
from .columns import name_faults, names_of, rows_of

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


def _fields(*, one_shot: bool) -> list[Field]:
    measure = "reliability" if one_shot else "MTBF"
    scale = Scale.PERCENT if one_shot else Scale.EXPOSURE

    def value(label: str, help: str, name: str, *, hard: bool = False) -> Field:
        inner, outer = (NEAR_ONE, (0, 100)) if one_shot else ((1e-9, 1e12), (0, 1e12))
        return Field(
            label, help, name, scale=scale, placeholder="–", limits=outer if hard else inner
        )

    side = "“Low and high are” sets the chance that the {} is {} this. Give any two of the three."
    limit = "The fit is not cut there, but you are told how much of it lies beyond."
    return [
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
        value("Lowest possible", limit, "lowest", hard=True),
        value("Highest possible", limit, "highest", hard=True),
    ]


@lru_cache(maxsize=128)  # an edit to one row leaves the other fits as they were
def fitted(judgement: Board | Quantiles, *, one_shot: bool) -> AnyBelief:
    if isinstance(judgement, Board):
        return (ReliabilityBelief if one_shot else Belief).from_roulette(judgement.chips)
    fit = ReliabilityBelief.from_quantiles if one_shot else Belief.from_mtbf_quantiles
    return fit(dict(judgement))


class ExpertsTable(Grid):
    """A row for each expert. Rows are counted from 0, and blank ones are passed over."""

    def __init__(self, *, one_shot: bool) -> None:
        self.one_shot = one_shot
        super().__init__(
            "Experts",
            _fields(one_shot=one_shot),
            check=self._faults,
            optional=["lowest", "highest"],
            wide="chips",
            optional_label="Hard limits",
            sortable=False,  # the board follows an expert by row
        )

    @property
    def texts(self) -> list[dict[str, str]]:
        """The rows in use as they were typed, whatever errors they hold."""
        used = (row for row in self.rows if any(map(str.strip, row)))
        return [dict(zip(self.named, map(str.strip, row), strict=True)) for row in used]

    def set_chips(self, row: int, chips: str) -> None:
        """Fill one expert's cell. Experts are added, with names, as far as that row."""
        texts = self.texts
        while len(texts) <= row:
            taken = names_of([one["name"] for one in texts], NOUN)
            names = (f"{NOUN} {number}" for number in range(len(texts) + 1, 2 * len(texts) + 2))
            name = next(name for name in names if name not in taken)
            texts.append(dict.fromkeys(self.named, "") | {"name": name})
        texts[row]["chips"] = chips
        self.enter([list(one.values()) for one in texts])

    def experts(self, tail: float) -> list[Expert]:
        """Return the experts. `tail` is the chance of a value below a low figure."""
        cells = self.read()
        if not cells["name"]:
            raise NotReady("Place chips on the board, or give an expert's figures in the table.")
        return [
            Expert(
                name=name,
                belief=self._belief(name, row, tail),
                weight=row["weight"] or 1,
                lowest=row["lowest"],
                highest=row["highest"],
                conditions=row["conditions"],
            )
            for name, row in zip(names_of(cells["name"], NOUN), rows_of(cells), strict=True)
        ]

    def _belief(self, name: str, row: dict[str, Any], tail: float) -> AnyBelief:
        pairs = zip((tail, 0.5, 1 - tail), (row[key] for key in _FIGURES), strict=True)
        figures = tuple(pair for pair in pairs if pair[1] is not None)
        if not row["chips"] and len(figures) < 2:
            raise NotReady(
                f"{quoted(name)} has no view yet. Place chips, give two of the three figures, or "
                "delete the row."
            )
        board = Board.parse(row["chips"], one_shot=self.one_shot) if row["chips"] else None
        try:
            return fitted(board or figures, one_shot=self.one_shot)
        except InputError as error:
            # Too few chips are a step on the way, and not a mistake.
            raise (NotReady if board else InputError)(f"About {quoted(name)}: {error}") from None

    def _faults(self, cells: Cells) -> Iterator[Fault]:
        yield from name_faults(cells["name"], NOUN)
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
                    Board.parse(row["chips"], one_shot=self.one_shot)
                except InputError as error:
                    yield Fault(place, "chips", error.reason)
