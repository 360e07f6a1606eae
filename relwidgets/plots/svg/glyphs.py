"""Each kind of glyph as SVG."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import groupby

import numpy as np

from ...core.kernels.compiled import Floats
from .axes import Frame
from .marks import Marks, colours_of, unsupported
from .markup import label, tag, through

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}
_LINE_HEIGHT = 13


def _line(marks: Marks, frame: Frame) -> Iterator[str]:
    yield marks.path(through(marks.pixels("x", frame.x), marks.pixels("y", frame.y)))


def _area(marks: Marks, frame: Frame) -> Iterator[str]:
    x = marks.pixels("x", frame.x)
    low, high = marks.pixels("y1", frame.y), marks.pixels("y2", frame.y)
    yield marks.path(through(np.append(x, x[::-1]), np.append(low, high[::-1])))


def _scatter(marks: Marks, frame: Frame) -> Iterator[str]:
    x, y = marks.pixels("x", frame.x), marks.pixels("y", frame.y)
    rows = np.flatnonzero(np.isfinite(x + y)).tolist()
    for _, run in groupby(rows, marks.style):  # one path for many, which keeps a long log small
        alike = list(run)
        paths = dict.fromkeys(marks.marker(x[row], y[row], row) for row in alike)
        yield marks.path("".join(paths), alike[0])


def _segments(marks: Marks, frame: Frame) -> Iterator[str]:
    x0, x1 = (marks.pixels(name, frame.x) for name in ("x0", "x1"))
    y0, y1 = (marks.pixels(name, frame.y) for name in ("y0", "y1"))
    for row in np.flatnonzero(np.isfinite(x0 + x1 + y0 + y1)).tolist():
        yield marks.path(through([x0[row], x1[row]], [y0[row], y1[row]]), row)


def _uprights(marks: Marks, frame: Frame) -> Iterator[str]:
    for row, x in enumerate(marks.pixels("x", frame.x)):
        yield marks.path(through([x, x], frame.y.pixels), row)


def _levels(marks: Marks, frame: Frame) -> Iterator[str]:
    for row, y in enumerate(marks.pixels("y", frame.y)):
        yield marks.path(through(frame.x.pixels, [y, y]), row)


def _box(left: float, right: float, bottom: float, top: float) -> str:
    return through([left, right, right, left, left], [bottom, bottom, top, top, bottom])


def _boxes(marks: Marks, frame: Frame) -> Iterator[str]:
    """A quad has four edges; a bar or a rect has a middle and a size in place of two or all."""
    edges: list[Floats] = []
    for axis, middle, size, sides in (
        (frame.x, "x", "width", ("left", "right")),
        (frame.y, "y", "height", ("bottom", "top")),
    ):
        if hasattr(marks.glyph, size):
            centre, half = marks.numbers(middle, axis), marks.numbers(size, axis) / 2
            edges += [axis.place(centre - half), axis.place(centre + half)]
        else:
            edges += [marks.pixels(side, axis) for side in sides]
    for row, box in enumerate(zip(*edges, strict=True)):
        yield marks.path(_box(*box), row)


def _texts(marks: Marks, frame: Frame) -> Iterator[str]:
    places = zip(marks.pixels("x", frame.x), marks.pixels("y", frame.y), strict=True)
    for row, (x, y) in enumerate(places):
        lines, anchor = str(marks.at("text", row)).split("\n"), marks.at("text_align", row)
        lift = {"top": 0, "middle": 0.5}.get(marks.at("text_baseline", row), 1) * len(lines)
        x, y = x + marks.at("x_offset", row), y + marks.at("y_offset", row)
        style = {"fill": marks.at("text_color", row), "font_size": marks.at("text_font_size", row)}
        for number, line in enumerate(lines):
            down = (number + 0.5 - lift) * _LINE_HEIGHT
            yield label(line, x, y + down, _ANCHORS[anchor], **style)


def _images(marks: Marks, frame: Frame) -> Iterator[str]:
    """Cells are drawn as shapes, since a viewer would blur so small a bitmap."""
    for row in range(marks.count):
        image, x, y, width, height = (marks.at(n, row) for n in ("image", "x", "y", "dw", "dh"))
        xs = frame.x.place(np.linspace(x, x + width, image.shape[1] + 1))
        ys = frame.y.place(np.linspace(y, y + height, image.shape[0] + 1))
        paths = defaultdict(list)
        for line, colours in enumerate(colours_of(marks.glyph.color_mapper, image)):
            start = 0
            for colour, run in groupby(colours):
                end = start + len(list(run))
                paths[colour].append(_box(xs[start], xs[end], ys[line], ys[line + 1]))
                start = end
        cells = (tag("path", d="".join(d), fill=colour) for colour, d in paths.items() if colour)
        yield tag("g", *cells, opacity=marks.at("global_alpha", row), shape_rendering="crispEdges")


_DRAWERS: dict[str, Callable[[Marks, Frame], Iterator[str]]] = {
    "Line": _line,
    "Patch": _line,
    "VArea": _area,
    "Scatter": _scatter,
    "Segment": _segments,
    "VSpan": _uprights,
    "HSpan": _levels,
    "Text": _texts,
    "Image": _images,
    **dict.fromkeys(("Quad", "Rect", "HBar", "VBar"), _boxes),
}


def drawn(marks: Marks, frame: Frame) -> str:
    if marks.kind not in _DRAWERS:
        raise unsupported(f"a glyph of the kind {marks.kind}")
    return marks.hatching() + "".join(_DRAWERS[marks.kind](marks, frame))


def swatch(marks: Marks, left: float, right: float, y: float) -> str:
    """Return a glyph's sample for the legend."""
    if marks.kind == "Scatter":
        return marks.path(marks.marker((left + right) / 2, y, 0, largest=11))
    if hasattr(marks.glyph, "fill_color"):
        return marks.path(_box(left + 4, right, y + 6, y - 6))
    return marks.path(through([left, right], [y, y]))
