"""What one renderer holds, and how its lines, fills and markers look."""

import math
from typing import Any

import numpy as np
from bokeh.core.property.dataspec import DataSpec
from bokeh.core.property.vectorization import Field, Value
from bokeh.models import Dodge, LinearColorMapper

from ...core.errors import InputError
from ...core.kernels.compiled import Floats
from .axes import Axis
from .markup import rule, tag, through

_DASHES = {"solid": (), "dashed": (6, 6), "dotted": (2, 4), "dotdash": (2, 4, 6, 4)}
_HATCH = 8  # pixels between its lines
# Each marker's outline, for a radius of one, with y running down the page.
_OUTLINES = {
    "square": ([-1, 1, 1, -1, -1], [-1, -1, 1, 1, -1]),
    "diamond": ([0, 0.67, 0, -0.67, 0], [-1, 0, 1, 0, -1]),
    "triangle": ([0, 1, -1, 0], [-1.15, 0.58, 0.58, -1.15]),
    "inverted_triangle": ([0, 1, -1, 0], [1.15, -0.58, -0.58, 1.15]),
    "dash": ([-1, 1], [0, 0]),
    "cross": ([-1, 1, math.nan, 0, 0], [0, 0, math.nan, -1, 1]),
    "x": ([-1, 1, math.nan, -1, 1], [-1, 1, math.nan, 1, -1]),
}


def unsupported(what: str) -> InputError:
    return InputError(f"This figure has {what}, which relwidgets cannot draw as an image.")


class Marks:
    """A glyph with its data. `id` is unique on the page, for anything that must be referred to."""

    def __init__(self, renderer: Any, id: str) -> None:
        self.glyph, self.kind, self._id = renderer.glyph, type(renderer.glyph).__name__, id
        self._data = renderer.data_source.data
        self._columns: dict[str, Any] = {}
        self.count = min(map(len, self._data.values()), default=1)

    def column(self, name: str) -> Any:
        """Return a property's value in each row, which is None if the glyph has no such thing."""
        if name not in self._columns:
            spec = self._spec(name)
            if isinstance(spec, Field):
                self._columns[name] = self._data[spec.field]
            else:  # one more than the rows, so that a legend has a style even with no data
                value = spec.value if isinstance(spec, Value) else spec
                self._columns[name] = [value] * (self.count + 1)
        return self._columns[name]

    def numbers(self, name: str, axis: Axis) -> Floats:
        transform = getattr(self._spec(name), "transform", None)
        shift: Any = transform.value if isinstance(transform, Dodge) else 0.0
        return np.asarray(axis.numbers(self.column(name)[: self.count]) + shift)

    def pixels(self, name: str, axis: Axis) -> Floats:
        return axis.place(self.numbers(name, axis))

    def at(self, name: str, row: int) -> Any:
        values = self.column(name)
        return values[row] if row < len(values) else None

    def style(self, row: int = 0) -> dict[str, object]:
        """Return the attributes of a row's line and fill."""
        style: dict[str, object] = {"fill": self.at("fill_color", row) or "none"}
        if (alpha := self.at("fill_alpha", row)) != 1:
            style["fill_opacity"] = alpha
        if colour := self.at("line_color", row):
            dash = self.at("line_dash", row)
            dash = _DASHES.get(dash, (6, 4, 2, 4)) if isinstance(dash, str) else dash
            style |= {
                "stroke": colour,
                "stroke_width": self.at("line_width", row),
                "stroke_opacity": self.at("line_alpha", row),
                "stroke_dasharray": " ".join(map(str, dash)) or None,
            }
        return style

    def path(self, d: str, row: int = 0) -> str:
        drawn = tag("path", d=d, **self.style(row))
        if self.at("hatch_pattern", row):
            drawn += tag("path", d=d, fill=f"url(#{self._id})")
        return drawn

    def hatching(self) -> str:
        """Return the pattern that `path` refers to, if any. Every hatch is drawn as diagonals."""
        if not self.at("hatch_pattern", 0):
            return ""
        line = rule([0, _HATCH], [_HATCH, 0], self.at("hatch_color", 0))
        size = {"width": _HATCH, "height": _HATCH}
        return tag("pattern", line, id=self._id, patternUnits="userSpaceOnUse", **size)

    def marker(self, x: float, y: float, row: int, largest: float = math.inf) -> str:
        """Return the path of a row's marker."""
        shape, radius = self.at("marker", row), min(self.at("size", row) or 8, largest) / 2
        if shape == "circle":
            arc = f"a{radius:g} {radius:g} 0 1 0"
            return f"M{x - radius:.1f} {y:.1f}{arc} {2 * radius:g} 0{arc} {-2 * radius:g} 0"
        if shape not in _OUTLINES:
            raise unsupported(f"a marker of the kind {shape}")
        across, down = np.array(_OUTLINES[shape])
        points = radius * (across + 1j * down) * np.exp(-1j * (self.at("angle", row) or 0))
        return through(x + points.real, y + points.imag)

    def _spec(self, name: str) -> Any:
        descriptor = self.glyph.lookup(name, raises=False)
        if descriptor is None:
            return None
        spec = getattr(self.glyph, name)
        if spec is not None and isinstance(descriptor.property, DataSpec):
            spec = descriptor.property.to_serializable(self.glyph, name, spec)
        transform = getattr(spec, "transform", None)
        if hasattr(transform, "id") and not isinstance(transform, Dodge):
            raise unsupported(f"a transform of the kind {type(transform).__name__}")
        return spec


def colours_of(mapper: Any, values: Floats) -> Any:
    """Return the colour that a mapper gives each value, or "" for a missing one."""
    if not isinstance(mapper, LinearColorMapper):
        raise unsupported("a colour scale that is not linear")
    ends: Any = mapper.low, mapper.high
    palette = np.array(mapper.palette)
    steps = np.nan_to_num((values - ends[0]) / (ends[1] - ends[0])) * len(palette)
    return np.where(np.isnan(values), "", palette[steps.clip(0, len(palette) - 1).astype(int)])
