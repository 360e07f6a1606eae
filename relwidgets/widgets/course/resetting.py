"""A Reset button for the widgets of a lesson."""

from collections.abc import Callable, Sequence

from ipywidgets.widgets import Box, DOMWidget

from ..framework import layout


def resettable(make: Callable[[], DOMWidget | Sequence[DOMWidget]]) -> Box:
    """Show widgets under a Reset button, which puts them back as they were first made.

    Parameters
    ----------
    make : callable
        Takes no arguments, and returns a new widget or a list of them. It is called at once, and
        again at each reset.

    Returns
    -------
    ipywidgets.Box
        The button and the widgets.

    Examples
    --------
    >>> from relwidgets.widgets import DemonstrationView, resettable
    >>> box = resettable(lambda: DemonstrationView(exposure=150))
    """
    shown = layout.stack()

    def reset() -> None:
        made, old = make(), shown.children
        shown.children = made if isinstance(made, Sequence) else [made]
        for widget in old:
            widget.close()

    reset()
    box = layout.stack(layout.buttons(layout.button("Reset", reset)), shown)
    box.add_class("rw-root").add_class("rw-resettable")
    return box
