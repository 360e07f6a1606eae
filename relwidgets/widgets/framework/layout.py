"""Boxes that `js/src/styles/layout.css` arranges."""

from collections.abc import Callable

from ipywidgets.widgets import Box, Button, DOMWidget

from .assets import Assets


def _box(children: tuple[DOMWidget, ...], *classes: str) -> Box:
    return Box(children, _dom_classes=classes, layout=Assets.shared().layout)


def button(label: str, act: Callable[[], None]) -> Button:
    made = Button(description=label, _dom_classes=["rw-button"], layout=Assets.shared().layout)
    made.on_click(lambda _: act())
    return made


def buttons(*children: DOMWidget) -> Box:
    return _box(children, "rw-options")


def stack(*children: DOMWidget) -> Box:
    return _box(children, "rw-stack")


def row(*children: DOMWidget, wide: bool = False) -> Box:
    """Side by side where there is room. `wide` children need more of it."""
    return _box(children, "rw-row", *(["rw-wide"] if wide else []))


def split(inputs: tuple[DOMWidget | None, ...], results: DOMWidget) -> Box:
    """Inputs on the left, results on the right."""
    return _box((_box(tuple(filter(None, inputs)), "rw-inputs"), results), "rw-split")


def show(part: DOMWidget, shown: bool) -> None:
    (part.remove_class if shown else part.add_class)("rw-hidden")
