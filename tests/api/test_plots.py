"""Every public plot, given anything, draws it or refuses it."""

import contextlib
import inspect
import math
from functools import cache
from xml.etree import ElementTree

import pytest

import relwidgets as rw
from relwidgets import plots
from relwidgets.plots.svg import to_svg
from tests.api.calls import calls

ODD = [None, "x", [], {}, {"x": 1}, math.nan, -1, 0, 1e300, 1e-30]


@cache
def subjects():
    """Sound arguments, by their names."""
    results = {name.rpartition("-")[0]: call for name, call in reversed(calls().items())}

    def made(name):
        return results[name].function(**results[name].arguments)

    growth, analysis = made("project_growth"), made("analyse_test")
    by_name = {
        "belief": growth.belief,
        "system": made("build_system"),
        "life": made("LifeBelief.from_lives"),
        "line": made("duane"),
        "fit": made("fit_fleet"),
        "plan": made("plan_growth"),
        "projection": growth,
        "analyses": {"a": analysis},
        "result": made("mean_cumulative"),
        "plans": made("assurance_plans"),
        "cheapest": made("cheapest_plan"),
        "progress": made("track_test"),
        "sensitivity": made("plan_sensitivity"),
        "stages": {"a": growth.belief},
        "log": results["ampm"].arguments["log"],
        "comparison": made("compare_variants"),
        "check": growth.discovery_check,
        "evidence": made("combine_evidence"),
    }
    return by_name | {"metric": "modes", "exposure": 100, "requirement": 35, "objective": 70}


@pytest.mark.parametrize("name", plots.__all__)
def test_each_argument_made_odd(name):
    plot = getattr(plots, name)
    parameters = inspect.signature(plot).parameters
    sound = {key: subjects()[key] for key, one in parameters.items() if one.default is one.empty}
    if name == "plot_operating_characteristic":
        sound["plan"] = rw.Plan(exposure=100, allowed_failures=1)
    elif name == "plot_sequential":
        sound["plan"] = rw.SequentialPlan(accept=[50, 90], reject=[0, 10])
    elif name == "plot_predictive":
        sound["check"] = subjects()["fit"].check_counts()
    elif name == "plot_weibull":
        rows = rw.datasets.simulated_stryker()
        sound["fit"] = rw.fit_variants(rows, distribution="weibull", method="regression")
    elif name == "plot_fixes":
        sound["fit"] = rw.fit_fleet(rw.datasets.simulated_fleet(), min_ess=100)
    # Whatever glyphs a plot takes up, Save image and the reports must be able to draw them.
    drawing = to_svg(plot(**sound), title=name)
    assert ElementTree.fromstring(drawing).find("{*}g[@clip-path]/*") is not None
    assert "nan" not in drawing
    for key in set(parameters) - {"exposure_unit"}:
        for value in ODD:
            with contextlib.suppress(rw.InputError):
                assert plot(**sound | {key: value}).renderers
