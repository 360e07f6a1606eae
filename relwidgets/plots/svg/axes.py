"""A figure's two axes: where a value falls, and the ticks, labels and grid that show it."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from bokeh.models import FactorRange, FixedTicker, LogScale, Range1d

from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from ...core.wording import figure
from ..canvas import log_ticks
from .markup import label, rule, text_width

_GRID_COLOUR = "#e2e2e2"
_FAR = 1e6  # pixels; a viewer may drop a path that goes much further


def round_ticks(low: float, high: float, least_step: float = 0) -> list[float]:
    """Return up to eight round numbers from `low` to `high`."""
    if not 0 < high - low < math.inf:
        return []
    decade = 10.0 ** math.floor(math.log10((high - low) / 7))
    step = next(m * decade for m in (1, 2, 5, 10, 20) if (high - low) / (m * decade) <= 7)
    step = max(step, least_step)
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [float(f"{i * step:.12g}") for i in multiples]


class Axis:
    """One direction of a figure. `pixels` is where its start and end are drawn."""

    def __init__(self, extent: Any, scale: Any, model: Any, grid: Any) -> None:
        self._model, self._grid, self._log = model, grid, isinstance(scale, LogScale)
        self._rows: dict[object, float] = {}
        self.pixels = 0.0, 1.0
        if isinstance(extent, FactorRange):
            names: Any = extent.factors
            self._rows = {name: place + 0.5 for place, name in enumerate(names)}
            self._ends: Any = 0, len(names)
        elif isinstance(extent, Range1d):
            self._ends = extent.start, extent.end
        else:
            raise InputError("Only a figure whose axes have set ranges can be drawn as an image.")
        self.visible = bool(model.visible)
        self.title = str(model.axis_label or "") if self.visible else ""

    def numbers(self, values: Any) -> Floats:
        """Return the values, with each name as the middle of its row."""
        return np.array([self._rows.get(v, v) for v in values] if self._rows else values, float)

    def place(self, numbers: Any) -> Floats:
        with np.errstate(all="ignore"):
            ends, values = (np.log(v) if self._log else np.array(v) for v in (self._ends, numbers))
            share = (values - ends[0]) / (ends[1] - ends[0])
            start, end = self.pixels
            return np.asarray(np.clip(start + share * (end - start), -_FAR, _FAR), float)

    def labels(self) -> dict[float, str]:
        """Return the text at each tick."""
        if not self.visible or self._model.major_label_text_font_size == "0px":
            return {}
        if self._rows:
            return {place: str(name) for name, place in self._rows.items()}
        named = self._model.major_label_overrides
        in_percent = getattr(self._model.formatter, "format", "").endswith("%")
        return {
            x: named.get(x, f"{figure(100 * x, 12)}%" if in_percent else figure(x, 12))
            for x in self._ticks(self._model.ticker)
        }

    def grid_lines(self) -> Floats:
        shown = self._grid.visible and not self._rows
        return self.place(self._ticks(self._grid.ticker or self._model.ticker) if shown else [])

    def _ticks(self, ticker: Any) -> list[float]:
        low, high = sorted(self._ends)
        if isinstance(ticker, FixedTicker):
            ticks: Any = ticker.ticks
        elif self._log:
            ticks = log_ticks(low, high)["ticks"]
        else:
            return round_ticks(low, high, getattr(ticker, "min_interval", 0))
        return [x for x in ticks if low <= x <= high]


@dataclass(frozen=True)
class Frame:
    """The rectangle that holds the data."""

    x: Axis
    y: Axis

    def fit(self, left: float, top: float, right: float, bottom: float) -> None:
        """Take all of this room that the labels do not need."""
        widest = max(map(text_width, self.y.labels().values()), default=0)
        left += widest + (26 if self.y.title else 8)
        right -= max(map(text_width, self.x.labels().values()), default=0) / 2
        bottom -= (22 if self.x.visible else 2) + (18 if self.x.title else 0)
        self.x.pixels, self.y.pixels = (left, right), (bottom, top)

    def grid(self) -> list[str]:
        return [
            *(rule([x, x], self.y.pixels, _GRID_COLOUR) for x in self.x.grid_lines()),
            *(rule(self.x.pixels, [y, y], _GRID_COLOUR) for y in self.y.grid_lines()),
        ]

    def axes(self) -> list[str]:
        (left, right), (bottom, top) = self.x.pixels, self.y.pixels
        parts = [rule([left, right], [bottom, bottom])] if self.x.visible else []
        parts += [rule([left, left], [bottom, top])] if self.y.visible else []
        free_from = -math.inf
        for value, words in self.x.labels().items():
            x, half = float(self.x.place(value)), text_width(words) / 2
            parts.append(rule([x, x], [bottom, bottom + 4]))
            if x - half >= free_from:  # long numbers on a narrow plot take every other tick
                parts.append(label(words, x, bottom + 13, "middle"))
                free_from = x + half + 4
        for value, words in self.y.labels().items():
            parts.append(label(words, left - 6, float(self.y.place(value)), "end"))
        parts.append(label(self.x.title, (left + right) / 2, bottom + 30, "middle"))
        parts.append(label(self.y.title, -(top + bottom) / 2, 9, "middle", transform="rotate(-90)"))
        return parts
