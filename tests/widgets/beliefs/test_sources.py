"""Several tests and experts, as they are entered on the page."""

import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.widgets import PriorElicitor
from tests.support import SECOND, SMALL, rebuilt
from tests.widgets.user import cells, code_matches, enter, errors, said, send_file, type_in

MARKUP = '<b>"$x$"</b>'


def place(panel, *chips):
    board = panel._roulette
    edit = board.edit + 1
    board.set_state({"placed": [edit, board.selected, list(chips)], "edit": edit})


def choose_expert(panel, row):
    panel._roulette.set_state({"selected": row, "edit": panel._roulette.edit + 1})


def two_tests(panel):
    enter(panel, source="tests")
    table = panel.grids["tests"]
    type_in(table, 0, name="Old", failures="9", exposure="6000", weight="50", conditions=MARKUP)
    type_in(table, 1, failures="12", exposure="18500")
    return table


def test_a_table_of_tests():
    prior = PriorElicitor(source="tests")
    assert (prior.status, prior.grids["tests"].rows) == ("empty", [])
    table = two_tests(prior)
    assert prior.value.worth == pytest.approx((16.501, 21_500))
    listed = cells(prior.displays["listing"])
    assert (listed["Source"], listed["Conditions"]) == (["Old", "Test 2"], [MARKUP, ""])
    assert "in 10,000 hours you would expect" in said(prior)
    type_in(table, 0, gain_low="-20", gain_high="50")
    assert prior.evidence.tests[0].change == rw.Degradation.uniform(-0.5, 0.2)
    assert code_matches(prior)
    type_in(table, 0, gain_low="", gain_high="100")
    assert prior.value.worth == pytest.approx((16.501, 24_500))
    type_in(table, 1, failures="60")
    assert "Caution: “Test 2” conflicts" in said(prior)
    type_in(table, 0, gain_high="")
    enter(prior, source="test")
    assert (prior.evidence, prior.value) == (
        None,
        rw.Belief.from_test(failures=9, exposure=6000, weight=0.5),
    )
    assert "not counted: “Test 2” (60 failures in 18500 hours)" in said(prior)


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"name": "Old"}, "row 2: Name is already in use"),
        ({"failures": "16.5"}, "must be a whole number"),
        ({"weight": "0.5"}, "could mean 50%"),
        ({"gain_low": "30", "gain_high": "10"}, "Swap the two"),
        ({"gain_low": "-100"}, "from -99%"),
    ],
)
def test_a_bad_cell_takes_the_answer_down(texts, message):
    prior = PriorElicitor()
    type_in(two_tests(prior), 1, **texts)
    assert message in prior.problem


def test_files_add_rows_and_a_download_opens_again():
    prior = PriorElicitor(source="tests")
    table = prior.grids["tests"]
    send_file(table, "build 1.csv", SMALL)
    send_file(table, "later.csv", "phase,hours,failures\nDT2,900.5,4\nOT,300,2\n")
    rows = [(one.name, one.failures, one.exposure) for one in prior.evidence.tests]
    assert rows == [("build 1", 2, 100), ("DT2", 4, 900.5), ("OT", 2, 300)]
    send_file(table, "notes.txt", "nothing useful")
    assert "was not read" in table.message
    type_in(table, 0, weight="50", gain_low="-20", gain_high="12.5", conditions="=A1")
    sent = []
    table.send = lambda _message, buffers: sent.append(buffers[0].decode("utf-8-sig"))
    table._handle_custom_msg({"download": "1"}, [])
    again = PriorElicitor(source="tests")
    send_file(again.grids["tests"], "earlier-tests.csv", sent[0])
    assert again.evidence == prior.evidence


def test_data_from_code_and_a_doubt_that_stays_until_it_is_cleared():
    prior = PriorElicitor()
    prior.add_tests(rw.read_log(SMALL + SECOND))
    assert prior.value.worth == pytest.approx((5.001, 380))
    prior = PriorElicitor()
    prior.add_tests(rw.read_totals("variant,phase,exposure,failures\nA,DT,90,3\nB,DT,80,2\n"))
    assert "About “A DT”: The data has 2 variants" in said(prior)
    for row in (0, 1):
        type_in(prior.grids["tests"], row, caution="")
    assert not prior.cautions


def test_chips_and_then_a_second_expert():
    prior = PriorElicitor(source="experts")
    assert "Board ends at" in prior._roulette.view["note"]
    enter(prior, board_high="100", bins="5")
    place(prior, 0, 2, 0, 0, 0)
    assert (prior.status, "at least three bins" in prior.problem) == ("empty", True)
    place(prior, 0, 2, 5, 2, 1)
    first = rw.Belief.from_roulette({(20, 40): 2, (40, 60): 5, (60, 80): 2, (80, 100): 1})
    assert prior.evidence.pool == first
    curve = prior._roulette.view["curve"]  # in chips, so its area is theirs
    assert sum(curve) * 5 / len(curve) == pytest.approx(10 * first.mtbf.cdf(100), abs=0.01)

    enter(prior, board_high="200")
    assert prior.evidence.pool == first
    assert "keep the bins" in prior._roulette.view["note"]
    choose_expert(prior, 1)
    assert "“Expert 2” has no view yet" in prior.problem
    assert prior._roulette.view["edges"][-1] == "200"
    type_in(prior.grids["experts"], 1, low="40", high="90", weight="3", highest="90")
    assert prior.evidence.shares == {"Expert 1": 0.25, "Expert 2": 0.75}
    assert "puts 25.0% above 90" in said(prior)
    enter(prior, figures="tertiles")
    assert prior.evidence.experts[1].belief.mtbf.cdf([40, 90]) == pytest.approx([1 / 3, 2 / 3])
    assert code_matches(prior)
    enter(prior, board_low="300")
    assert "above where the board starts" in errors(prior)["board_high"]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ({"low": "50", "median": "40"}, "must be above the low figure"),
        ({"low": "50", "chips": "0 to 9: 1 2 1"}, "Clear one or the other"),
        ({"chips": "1 2 1"}, "must be a range and then the chips"),
        ({"chips": "9 to 0: 1 2 1"}, "a range that rises"),
        ({"low": "50", "high": "50.000001"}, "About “Expert 1”"),
    ],
)
def test_judgements_that_cannot_be_used(texts, message):
    prior = PriorElicitor(source="experts")
    type_in(prior.grids["experts"], 0, **texts)
    assert (prior.status, message in prior.problem) == ("invalid", True)


def test_the_planner_compares_sources_and_keeps_them_in_a_study(tmp_path):
    app = apps.AssurancePlanner()
    assert (app.by_source.value, app.by_source.notice.message) == (None, {})
    enter(app.required, requirement="1000")
    enter(app.required, objective="2000")
    enter(app.chosen, budget="")
    two_tests(app.prior)
    enter(app.prior, source="experts", followed_by="tests", board_high="2500", bins="5")
    place(app.prior, 1, 4, 3, 1, 1)
    type_in(app.prior.grids["experts"], 1, name=MARKUP, low="1500", high="2500")
    assert cells(app.by_source.displays["table"])["Case"] == [
        "All sources",
        "“Expert 1” as the only expert",
        f"“{MARKUP}” as the only expert",
        "Without “Old”",
        "Without “Test 2”",
    ]
    app.tab = "analyse"
    assert not app.support.displays["table"].columns  # the example's result is not the user's
    enter(app.posterior, failures="1", exposure="9000")
    assert cells(app.support.displays["table"])["Expert"] == ["Expert 1", MARKUP]

    assert rebuilt(app.to_code()) == app.value
    report = app.to_html()
    for part in ("Without “Old”", "gamma fitted to chips", "are averaged by their weights"):
        assert part in report
    assert MARKUP not in report
    app.save(tmp_path / "mine.relstudy")
    again = apps.open_study(tmp_path / "mine.relstudy")
    assert (again.value, again.prior.evidence) == (app.value, app.prior.evidence)
    app.start(None)
    assert (app.prior.grids["experts"].rows, app.prior.evidence) == ([], None)


def test_the_same_for_a_one_shot_system(tmp_path):
    app = apps.OneShotPlanner(example=None)
    view = app.evidence
    enter(app.required, requirement="85")
    enter(view, source="experts", followed_by="tests", board_low="80", bins="4")
    place(view, 1, 3, 4, 2)
    assert view._roulette.view["edges"] == ["80", "85", "90", "95", "100"]
    assert "trials you would expect" in view._roulette.view["feedback"]
    type_in(view.grids["experts"], 1, name="Range", low="70", high="85")
    type_in(view.grids["tests"], 0, failures="40", exposure="30", gain_low="10", gain_high="40")
    assert "at most the number of trials" in view.problem
    type_in(view.grids["tests"], 0, failures="4")
    type_in(view.grids["tests"], 1, failures="2", exposure="20")
    chips = {(0.8, 0.85): 1, (0.85, 0.9): 3, (0.9, 0.95): 4, (0.95, 1): 2}
    views = [
        rw.ReliabilityBelief.from_roulette(chips),
        rw.ReliabilityBelief.from_quantiles({0.25: 0.7, 0.75: 0.85}),
    ]
    first = rw.ReliabilityBelief.pool(views).updated(failures=4, trials=30)
    by_hand = first.degraded(rw.Degradation.uniform(-0.4, -0.1)).updated(failures=2, trials=20)
    assert app.value.reliability.cdf(0.85) == pytest.approx(by_hand.reliability.cdf(0.85), abs=1e-6)
    enter(app.posterior, failures="0", exposure="60")
    app.tab = "analyse"
    assert "“Expert 1” made it 3.6 times as likely as “Range” did" in said(app.support)
    assert rebuilt(app.to_code()) == app.value
    app.save(tmp_path / "mine.relstudy")
    assert apps.open_study(tmp_path / "mine.relstudy").value == app.value


@pytest.mark.parametrize("kind", [apps.AssurancePlanner, apps.OneShotPlanner])
def test_a_report_on_one_source_has_no_comparison(kind):
    app = kind()
    app.tab = "plan"
    report = app.to_html()
    assert app.chosen.notice.message["headline"] in report
    assert app.by_source.notice.title not in report
    assert app.support.notice.title not in report
