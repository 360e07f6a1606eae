"""Made-up files in the shapes of public ones that are easy to misread, with their right results."""

import io

import pytest
import xlsxwriter

import relwidgets as rw
from tests.io.samples import LOGS, advice_in, offered, summary, workbook


@pytest.mark.parametrize(
    ("name", "keywords", "right"),
    [
        ("unit-unknown-header", {}, (3, 3, 890)),
        ("end-words-unknown-header", {}, (2, 4, 355)),
        ("count-cumulative", {}, (13, 1, 2400)),
        ("count-cumulative", {"count": "cumulative failures"}, (13, 1, 2400)),
        ("delayed-entry", {}, (3, 7, 56)),
        ("sorted-gaps", {"times": "gaps"}, (8, 1, 484)),
        ("dated-work-orders", {"observed": ("2024-01-01", "2024-12-31")}, (5, 2, 732)),
        ("windows", {}, (2, 2, 1200)),
        ("two-time-columns", {}, (3, 5, 1965)),
        ("mode-holds-suspension", {}, (3, 5, 975)),
        ("mode-holds-suspension", {"censored": "Suspended"}, (3, 5, 975)),
        ("two-end-words", {}, (2, 3, 295)),
        ("two-end-words", {"censored": ["End", "MEnd"]}, (2, 3, 295)),
    ],
)
def test_read_with_no_doubt(name, keywords, right):
    assert summary(rw.read_log(LOGS / f"{name}.csv", strict=True, **keywords)) == right


@pytest.mark.parametrize(
    ("name", "column", "answer", "right"),
    [
        ("flag-unknown-header", "dead", {"event": "dead", "censored": "FALSE"}, (2, 6, 4485)),
        ("count-unknown-header", "number of events", {"count": "number of events"}, (6, 20, 1800)),
        ("count-under-fail", "fail", {"count": "fail", "counts": "interval"}, (33, 1, 800)),
        ("count-running-two-units", "box", {"unit": "box"}, (7, 2, 930)),
        ("cens-one-is-failure", "cens", {"censored": 0}, (5, 7, 14650)),
        ("counts-per-interval", "failures", {"counts": "interval"}, (35, 1, 1600)),
    ],
)
def test_a_doubt_names_its_column_and_its_answer(name, column, answer, right):
    path = LOGS / f"{name}.csv"
    with pytest.warns(rw.DoubtWarning, match=f"“{column}”") as caught:
        (caution,) = rw.read_log(path).cautions
    assert (str(caught[0].message), caught[0].filename) == (caution.text, __file__)
    answer = offered(caution, answer)
    assert f"({right[0]} failures on {right[1]} unit" in caution.text
    with pytest.raises(rw.InputError, match=f"“{column}”"):
        rw.read_log(path, strict=True)
    assert summary(rw.read_log(path, strict=True, **answer)) == right


@pytest.mark.parametrize(
    ("name", "keywords", "answer", "right"),
    [
        ("lives", {}, {"times": "lifetimes"}, (6, 6, 3135)),
        ("blank-means-zero", {}, {"blank_is_zero": True}, (13, 5, 5300)),
        ("two-end-words", {"censored": "End"}, {"censored": ["End", "MEnd"]}, (2, 3, 295)),
    ],
)
def test_a_refusal_offers_the_way_forward(name, keywords, answer, right):
    read = rw.read_totals if name == "blank-means-zero" else rw.read_log
    with pytest.raises(rw.InputError) as refusal:
        read(LOGS / f"{name}.csv", **keywords)
    answer = offered(refusal.value, answer)
    assert summary(read(LOGS / f"{name}.csv", strict=True, **answer)) == right


def test_sorted_gaps_are_asked_about():
    with pytest.warns(rw.DoubtWarning, match=r'times="gaps".*8 failures on 1 unit.* 484'):
        rw.read_log(LOGS / "sorted-gaps.csv")


def test_counts_for_each_interval_are_grouped_data():
    fit = rw.crow_amsaa(rw.read_log(LOGS / "counts-per-interval.csv", counts="interval"))
    assert (round(fit.beta, 3), round(fit.mtbf, 1)) == (0.456, 100.3)


@pytest.mark.parametrize("keywords", [{}, {"censored": "Right"}])
def test_left_censored_lives_reach_the_weibull_fit(keywords):
    fit = rw.weibull_regression(rw.read_log(LOGS / "left-censored.csv", strict=True, **keywords))
    assert (round(fit.shape, 2), round(fit.scale, 1)) == (2.03, 40.7)


def test_a_stray_end_is_named_by_its_row():
    text = (LOGS / "stray-end.csv").read_text()
    with pytest.raises(rw.InputError, match=r"“Horn”.*row 5\.") as refusal:
        rw.read_log(text)
    assert not advice_in(refusal.value)
    assert len(rw.read_log(text.replace("450,0", "450,1"), strict=True).failures) == 2


def test_dates_need_the_period_watched():
    with pytest.raises(rw.InputError, match=r"period watched.*observed="):
        rw.read_log(LOGS / "dated-work-orders.csv")


def test_a_sibling_sheet_is_not_the_exposure():
    alpha = [["FN", "FT"], [1, 5], [2, 17], [3, 47], [4, 91], [5, 181]]
    book = workbook(Alpha=alpha, Beta=[["FC", "T", "IT"], [4, 3, 3], [2, 7, 4], [1, 12, 5]])
    assert summary(rw.read_log(book, sheet="Alpha", time="FT", row="event", strict=True)) == (
        5,
        1,
        181,
    )


@pytest.mark.parametrize(("values", "failures"), [((0, 0), None), ((5, 7), 12), ((5, 0), 5)])
def test_formulas_that_were_never_calculated_are_refused(values, failures):
    with xlsxwriter.Workbook(contents := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["variant", "phase", "miles", "failures"])
        for row, (phase, value) in enumerate(zip(["DT", "OT"], values, strict=True), 1):
            sheet.write_row(row, 0, ["Cargo", phase, 9000])
            sheet.write_formula(row, 3, "=2+3", value=value)
    if failures is None:
        with pytest.raises(rw.InputError, match=r"Row 2.*never calculated"):
            rw.read_totals(contents.getvalue())
    else:
        assert rw.read_totals(contents.getvalue())["failures"].sum() == failures
