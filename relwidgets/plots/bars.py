"""Two bars for each named row."""

from typing import NamedTuple

from bokeh.models import FactorRange
from bokeh.plotting import figure
from bokeh.transform import dodge

from . import canvas


class Bar(NamedTuple):
    """Its place and thickness tell it from the other, as well as its colour."""

    label: str
    column: str
    shift: float
    height: float
    colour: str


def bars_figure(*bars: Bar) -> figure:
    rows = FactorRange(name="rows")
    plot = canvas.blank(380, y_range=rows)
    plot.ygrid.visible = False
    plot.yaxis.major_label_text_font_size = "12px"
    data = canvas.source("shares", "row", *(bar.column for bar in bars))
    items: dict[str, list[canvas.Renderer]] = {
        label: [plot.hbar(dodge("row", shift, rows), height, name, source=data, color=colour)]
        for label, name, shift, height, colour in bars
    }
    canvas.add_legend(plot, items)
    return plot
