import re
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.core.beliefs.scales import MTBF
from relwidgets.plots import canvas, plot_stages
from relwidgets.plots.comparison import comparison_content, comparison_figure
from relwidgets.plots.svg import to_svg
from relwidgets.plots.svg.axes import round_ticks


def test_a_curve_read_against_the_drawn_axes_is_the_poisson_chance_of_passing():
    plans = {"chosen": ("Ours", rw.Plan(exposure=9000, allowed_failures=4))}
    content = comparison_content(plans, 1200, None, "miles", MTBF)
    image = ElementTree.fromstring(to_svg(canvas.filled(comparison_figure(), content), title="OC"))
    places = {text.text: text.attrib for text in image.iterfind("{*}text")}
    x0, x1 = (float(places[tick]["x"]) for tick in ("1,000", "2,000"))
    y0, y1 = (float(places[tick]["y"]) - 4 for tick in ("20", "80"))  # a baseline is 4 lower
    path = image.find("{*}g[@clip-path]/{*}path").get("d")
    x, y = np.array(re.findall(r"[-\d.]+", path), float).reshape(-1, 2).T
    mtbf, percent = 1000 + 1000 * (x - x0) / (x1 - x0), 20 + 60 * (y - y0) / (y1 - y0)
    assert percent == pytest.approx(100 * stats.poisson.cdf(4, 9000 / mtbf), abs=0.1)
    assert {"OC", "Ours", "Requirement"} <= set(places)
    assert "Objective" not in places


def test_a_users_label_stays_text():
    name = "<b>&$x$\x07</text>"
    plot = plot_stages({name: rw.Belief.from_test(failures=3, exposure=900)})
    image = ElementTree.fromstring(to_svg(plot, title=f'"{name}'))
    assert "<b>&$x$</text>" in image.itertext()
    assert image.get("aria-label") == '"<b>&$x$</text>'


def test_a_glyph_that_cannot_be_drawn_is_refused_and_not_dropped():
    plot = canvas.blank(200)
    plot.wedge([0.5], [0.5], 0.2, 0, 1)
    with pytest.raises(rw.InputError, match="Wedge"):
        to_svg(plot, title="")


@given(st.floats(0, 100), st.floats(1, 100), st.integers(-6, 9))
def test_an_axis_has_a_few_ticks_within_its_ends(start, length, power):
    low, high = start * 10.0**power, (start + length) * 10.0**power
    ticks = round_ticks(low, high)
    assert 2 <= len(ticks) <= 8
    assert low - 1e-8 * high <= ticks[0] < ticks[-1] <= high * (1 + 1e-8)
