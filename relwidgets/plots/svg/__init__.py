"""A figure as SVG, for reports and saved images. Bokeh's own export needs a browser.

It draws the parts of Bokeh that `relwidgets.plots` uses, on white, and refuses any other glyph.
"""

from .page import to_svg

__all__ = ["to_svg"]
