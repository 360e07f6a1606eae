"""Boxes that `js/src/styles/layout.css` arranges."""

from ipywidgets.widgets import Box, DOMWidget

from .assets import Assets


def _box(children: tuple[DOMWidget, ...], *classes: str) -> Box:
    return Box(children, _dom_classes=classes, layout=Assets.shared().layout)


def stack(*children: DOMWidget) -> Box:
    return _box(children, "rw-stack")


def row(*children: DOMWidget, wide: bool = False) -> Box:
    """Side by side where there is room. `wide` children need more of it."""
    return _box(children, "rw-row", *(["rw-wide"] if wide else []))


def split(inputs: tuple[DOMWidget | None, ...], results: DOMWidget) -> Box:
    """Inputs on the left, results on the right."""
    return _box((_box(tuple(filter(None, inputs)), "rw-inputs"), results), "rw-split")
