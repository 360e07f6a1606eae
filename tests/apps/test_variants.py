import relwidgets as rw
from relwidgets.apps import VariantsAssessor
from tests.support import rebuilt
from tests.widgets.user import cells, enter, errors, said, type_in


def test_edit_the_totals_then_use_rows_then_plan():
    app = VariantsAssessor()
    app.required.requirement = 1000
    assert cells(app.view._table)["Classical MTBF"][1] == "8,494"
    assert "“MEV” is borrowed" in app.view.notice.message["points"][0]
    type_in(app.totals, 3, failures="x")
    assert "row 4: Failures must be a number" in said(app.view)
    type_in(app.totals, 3, failures="2")
    assert cells(app.view._table)["Classical MTBF"][1] == "4,247"
    assert rebuilt(app.totals.to_code())["failures"][3] == 2
    enter(app.view, distribution="weibull")
    assert "no times of failure" in errors(app.view)["distribution"]

    app.start("log")
    assert isinstance(app.view.source, rw.FailureLog)
    assert (app.view.problem, app.view._gaps.shown, app.totals.rows[3][3]) == ("", True, "1")
    enter(app.view, variant=":RV")
    enter(app.required, requirement="1200")
    app.tab = "plan"
    assert app.explorer.belief == app.value.fits["bayes"].belief(variant="RV")
    assert app.explorer.plans.criteria.requirement == 1200
    assert rebuilt(app.to_code() + "\nplans").table.equals(app.explorer.plans.table)
