"""A figure or a result as a widget, for a page whose code is hidden."""

import pandas as pd
from bokeh.plotting import figure as Figure
from ipywidgets.widgets import DOMWidget

from ...core.errors import InputError
from ...core.result import Result
from ...plots.canvas import with_unit
from ...studies.framework.view import Column, Listing, Message, worded
from ..framework import layout
from ..framework.elements.notice import Notice
from ..framework.elements.plot import Plot
from ..framework.elements.table import Table

_WORDS = {
    "allowed_failures": "Failures allowed",
    "consumer_risk": "Consumer's risk",
    "producer_risk": "Producer's risk",
    "pass_probability": "Chance of passing",
    "low": "Lower limit",
    "high": "Upper limit",
    "lower_80": "80% lower bound",
}
_AMOUNTS = {"exposure": "Length", "mtbf": "MTBF"}


def show(what: Figure | Result, *, exposure_unit: str = "") -> DOMWidget:
    """Make a widget of a figure or a result, which works offline and follows the page's theme.

    Parameters
    ----------
    what : Figure or result
        A figure from `relwidgets.plots`, or any result of the library.
    exposure_unit : str, optional
        The word for the unit in a result's sentences and headers, such as "hours".

    Returns
    -------
    ipywidgets.DOMWidget
        A widget to display in a notebook.
    """
    if not isinstance(what, Figure | Result):
        raise InputError("Only a figure or a result can be shown. For the rest, use display.")
    box = layout.stack(*(_told(what, exposure_unit) if isinstance(what, Result) else [_plot(what)]))
    box.add_class("rw-root")
    if isinstance(what, Result):
        box.add_class("rw-told")
    return box


def _plot(figure: Figure) -> Plot:
    title = getattr(figure.title, "text", "")
    figure.title = ""  # the widget has a caption for it
    plot = Plot.of(figure, title)
    figure.title = title
    return plot


def _told(result: Result, exposure_unit: str) -> list[DOMWidget]:
    notice, texts = Notice(), result.shown_table()
    headline, detail, cautions = result.verdict(exposure_unit)
    notice.show(Message("", f"{headline} {detail}".strip(), cautions, notes=result.notes))
    if texts is None:
        return [notice]
    labels = _WORDS | {name: with_unit(word, exposure_unit) for name, word in _AMOUNTS.items()}
    columns = [
        _sortable(labels.get(name, name.replace("_", " ").capitalize()), texts[name].astype(str))
        for name in map(str, texts)
    ]
    table = Table()
    table.show(Listing("", columns))
    return [notice, table]


def _sortable(label: str, texts: "pd.Series[str]") -> Column:
    numbers = pd.to_numeric(texts.str.replace("[,%<>]", "", regex=True), errors="coerce")
    return worded(label, numbers if numbers.notna().any() else texts, texts)
