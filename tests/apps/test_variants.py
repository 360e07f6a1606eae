import pandas as pd

import relwidgets as rw
from relwidgets.apps import VariantsAssessor, open_study
from relwidgets.widgets import VariantsView
from tests.apps.edits import STUDIES
from tests.support import rebuilt
from tests.widgets.user import cells, enter, errors, press, said, type_in


def test_edit_the_totals_then_use_rows_then_plan():
    app = VariantsAssessor()
    app.required.requirement = 1000
    assert cells(app.view.displays["table"])["Classical MTBF"][1] == "8,494"
    assert "“MEV” is borrowed" in app.view.notice.message["points"][0]
    type_in(app.totals, 3, failures="x")
    assert "row 4: Failures must be a number" in said(app.view)
    type_in(app.totals, 3, failures="2")
    assert cells(app.view.displays["table"])["Classical MTBF"][1] == "4,247"
    assert rebuilt(app.totals.to_code())["failures"][3] == 2
    enter(app.view, distribution="weibull")
    assert "no times of failure" in errors(app.view)["distribution"]

    app.start("log")
    assert isinstance(app.view.source, rw.FailureLog)
    assert (app.view.problem, app.view.displays["gaps"].shown, app.totals.rows[3][3]) == (
        "",
        True,
        "1",
    )
    enter(app.view, variant=":RV")
    enter(app.required, requirement="1200")
    app.tab = "plan"
    assert app.explorer.belief == app.value.fits["bayes"].belief(variant="RV")
    assert app.explorer.plans.criteria.requirement == 1200
    assert rebuilt(app.to_code() + "\nplans").table.equals(app.explorer.plans.table)


def test_a_format_1_study_keeps_its_model_and_offers_the_new_one():
    app = open_study(STUDIES / "1" / "variants.relstudy")
    app.tab = "compare"
    assert (app.view.model, app.value.fits["bayes"].model.robust) == ("published", False)
    assert "one shift for all variants" in " ".join(app.view.notice.message["points"])
    press(app.view, "Use the robust model")
    assert app.value.fits["bayes"].model.own_shifts
    assert "prompts" not in app.view.notice.message
    app.value = rw.compare_variants(app.view.source, requirement=900, priors="published")
    assert (app.view.model, app.value.fits["bayes"].model.robust) == ("published", False)


def test_a_test_that_passes_one_shift_says_why_a_caution_still_stands():
    rows = [(name, "DT", 40_000, 20) for name in "ABCDE"]
    rows += [(name, "OT", 8000, 15 if name == "A" else 4) for name in "ABCDE"]
    totals = pd.DataFrame(rows, columns=["variant", "phase", "exposure", "failures"])
    message = VariantsView(totals, requirement=800, model="published").notice.message
    [test] = [one for one in message["points"] + message["notes"] if "does not reject" in one]
    assert test.endswith("one of them stands out.")
