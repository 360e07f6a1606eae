"""Boxes that `js/src/styles/layout.css` arranges."""

from collections.abc import Callable, Iterator

from ipywidgets.widgets import Box, Button, DOMWidget, Widget

from .elements.assets import Assets


def _box(children: tuple[DOMWidget, ...], *classes: str) -> Box:
    return Box(children, _dom_classes=classes, layout=Assets.shared().layout)


def button(label: str, act: Callable[[], None]) -> Button:
    made = Button(description=label, _dom_classes=["rw-button"], layout=Assets.shared().layout)
    made.on_click(lambda _: act())
    return made


def buttons(*children: DOMWidget | None) -> Box:
    return _box(tuple(filter(None, children)), "rw-options")


def stack(*children: DOMWidget | None) -> Box:
    return _box(tuple(filter(None, children)), "rw-stack")


def row(*children: DOMWidget, wide: bool = False) -> Box:
    """Side by side where there is room. `wide` children need more of it."""
    return _box(children, "rw-row", *(["rw-wide"] if wide else []))


def split(inputs: tuple[DOMWidget | None, ...], results: DOMWidget) -> Box:
    """Inputs on the left, results on the right."""
    return _box((_box(tuple(filter(None, inputs)), "rw-inputs"), results), "rw-split")


def mark(part: DOMWidget, css_class: str, marked: bool) -> None:
    (part.add_class if marked else part.remove_class)(css_class)


def show(part: DOMWidget, shown: bool) -> None:
    mark(part, "rw-hidden", not shown)


def within(*widgets: DOMWidget | None) -> Iterator[DOMWidget]:
    """Yield these widgets and all that they hold, in the order of the page."""
    for widget in filter(None, widgets):
        yield widget
        yield from within(*getattr(widget, "children", ()))


def close(*widgets: DOMWidget | None) -> None:
    """Free these widgets and all that they hold, in Python and in the browser."""
    shared = Assets.shared().layout
    for widget in list(within(*widgets)):
        for piece in (widget.layout, getattr(widget, "style", None)):
            if isinstance(piece, Widget) and piece is not shared:
                piece.close()
        Widget.close(widget)
