import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.apps import FleetAssessor
from tests.support import SECOND, SMALL, rebuilt
from tests.widgets.user import cells, enter, plotted, said, send_file


def test_from_the_example_to_a_plan_and_its_code():
    app = FleetAssessor()
    enter(app.view, unit=":V4", phase=":2", horizon="2000", test_units="2")
    belief = app.value.belief(unit="V4", phase=2, horizon=2000, test_units=2)
    assert app.view.value == belief
    drawn = plotted(app.view._by_unit, "series 0", "middle")
    assert drawn[3] == pytest.approx(belief.mtbf.median(), rel=1e-3)
    app.tab = "modes"
    assert "before phase 2" in app.modes._fixes.content["title"]
    assert plotted(app.modes._pareto, "shares", "total")[-1] == pytest.approx(100)
    pd.testing.assert_frame_equal(rebuilt(app.modes.to_code()), pd.DataFrame(app.modes.value))
    app.tab = "plan"
    assert app.explorer.belief == belief.degraded(app.degradation.value)
    assert "±" in cells(app.explorer._table)["Consumer's risk"][0]
    app.tab = "analyse"
    assert app.posterior.value == app.explorer.belief.updated(failures=30, exposure=3000)
    plans = rebuilt(app.to_code() + "\nplans")
    pd.testing.assert_frame_equal(plans.table, app.explorer.plans.table)

    send_file(app.data._upload, "mine.csv", SMALL + SECOND)
    assert (app.value.units, app.view.unit, app.view.phase) == (("A", "B"), None, "2")
    app.tab = "checks"
    assert len(cells(app.checks._table)["DIC"]) == 4
    assert rebuilt(app.checks.to_code()).table.equals(app.checks.value.table)
    send_file(app.data._upload, "clean.csv", "unit,time,event\nA,9,end\n")
    assert "There are no failures" in app.view.problem
    assert "There are no failures" in said(app.checks)

    app.value = fit = rw.fit_fleet(
        rw.read_log(SMALL + SECOND),
        units={"x": "common"},
        rare=0,
        priors=rw.FleetPriors(spread=2),
        max_draws=400,
    )
    assert (app.value.dic, app.fitter.controls.entries["units"]) == (fit.dic, "*")
    app.tab = "fit"
    assert "did not converge" in said(app.view)
