import numpy as np
import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.apps import FleetAssessor, open_study
from relwidgets.widgets import FleetFitter
from tests.apps.edits import STUDIES
from tests.core.fleet.simulation import counted_log
from tests.support import SECOND, SMALL, rebuilt
from tests.widgets.user import cells, enter, plotted, press, said, send_file


def test_from_the_example_to_a_plan_and_its_code():
    app = FleetAssessor()
    enter(app.view, unit=":V4", phase=":2", horizon="2000", test_units="2")
    belief = app.value.belief(unit="V4", phase=2, horizon=2000, test_units=2)
    assert app.view.value == belief
    drawn = plotted(app.view.displays["by_unit"], "series 0", "middle")
    assert drawn[3] == pytest.approx(belief.mtbf.median(), rel=1e-3)
    app.tab = "modes"
    assert not any("in no mode" in point for point in app.modes.notice.message["points"])
    assert "before phase 2" in app.modes.displays["fixes"].content["title"]
    assert plotted(app.modes.displays["pareto"], "shares", "total")[-1] == pytest.approx(100)
    pd.testing.assert_frame_equal(rebuilt(app.modes.to_code()), pd.DataFrame(app.modes.value))
    app.tab = "plan"
    assert app.explorer.belief == belief.degraded(app.degradation.value)
    assert "±" in cells(app.explorer.displays["table"])["Average consumer's risk"][0]
    app.tab = "analyse"
    assert app.posterior.value == app.explorer.belief.updated(failures=30, exposure=3000)
    plans = rebuilt(app.to_code() + "\nplans")
    pd.testing.assert_frame_equal(plans.table, app.explorer.plans.table)

    send_file(app.data._upload, "mine.csv", SMALL + SECOND)
    assert (app.value.units, "“V4”" in app.view.problem) == (("A", "B"), True)
    enter(app.view, unit="")
    assert (app.view.problem, app.view.phase) == ("", "2")
    app.tab = "checks"
    assert len(cells(app.checks.displays["table"])["DIC"]) == 4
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


def test_a_format_1_study_keeps_its_model_and_offers_the_new_one():
    app = open_study(STUDIES / "1" / "fleet.relstudy")
    assert (app.fitter.model, app.value.model.robust) == ("published", False)
    app.data.value = counted_log(np.tile([4, 1], (12, 4, 1)), (4000, 500))
    app.view.update(unit=None, phase=None)
    app.fitter.update(process="exponential", units="related", fixes="improve")
    app.required.requirement, app.tab = 50, "fit"
    assert "every fix helps" in said(app.view)
    press(app.view, "Let fixes help or harm")
    assert "modes change independently" in said(app.view)
    press(app.view, "Use the robust model")
    assert app.view.value.mtbf.median() == pytest.approx(42.6, rel=0.02)
    assert (app.fitter.origin("model"), app.view.cautions) == ("user", ())
    assert "prompts" not in app.view.notice.message


def test_the_model_follows_the_priors_until_it_is_chosen():
    fitter = FleetFitter(rw.read_log(SMALL + SECOND), priors="published", min_ess=100)
    assert fitter.model == fitter.controls.entries["model"] == fitter.value.request.model
    assert fitter.model == "published"
    enter(fitter, priors="default")
    assert (fitter.model, fitter.value.model.robust) == ("robust", True)
    fitter.update(model="robust", priors="published")
    assert fitter.value.model.robust


def test_an_examples_fit_is_shared_only_while_its_data_is_untouched():
    log = rw.datasets.simulated_fleet()
    first, second = (FleetFitter(one, min_ess=100).value for one in (log, log))
    log.exposure["exposure"] *= 2
    assert first is second
    assert FleetFitter(log, min_ess=100).value.horizon == 2 * first.horizon


def test_a_study_with_too_many_phases_opens_on_the_refusal(tmp_path):
    app = FleetAssessor(example=None)
    app.exposure_unit = "hours"
    app.data.value = counted_log(np.ones((2, 2, 30), int), [100] * 30)
    app.save(path := tmp_path / "long.relstudy")
    for one in (app, open_study(path)):
        assert "30 phases, over this page's limit of 20" in one.view.problem
