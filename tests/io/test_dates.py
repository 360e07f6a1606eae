import datetime

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from tests.io.samples import advice_in, lines, summary, text, workbook

YEAR = ("2024-01-01", "2024-12-31")
DAYS = [datetime.date(2024, 1, 10), datetime.date(2024, 3, 2), datetime.date(2024, 6, 20)]
ORDERS = [["asset", "opened"], *zip(["M1", "M2", "M1"], map(str, DAYS), strict=True)]
PERIODS = [
    ["asset", "from", "to"],
    ["M1", *YEAR],
    ["M2", "2024-03-01", "2024-03-10"],
    ["M3", *YEAR],
]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%y",
        "%d-%b-%y",
        "%B %d, %Y",
        "%a %d %b %Y",
        "%Y年%m月%d日",
    ],
)
def test_dates_as_text(form):
    rows = [["Pumpe", "wann", "cost"], *(["P1", f"{day:{form}}", 7.5] for day in DAYS)]
    log = rw.read_log(text(rows), observed=YEAR, strict=True)
    assert (log.failures["time"].tolist(), summary(log)) == ([9.5, 61.5, 171.5], (3, 1, 366))


@pytest.mark.parametrize("kind", ["xlsx", "ods", "frame"])
def test_dates_and_timestamps_as_cells(kind):
    for hour, times in ((0, [9.5, 61.5, 171.5]), (6, [9.25, 61.25, 171.25])):
        stamps = [datetime.datetime(day.year, day.month, day.day, hour) for day in DAYS]
        source = pd.DataFrame({"date": stamps})
        if kind != "frame":
            source = workbook(kind, Data=[["date"], *([stamp] for stamp in stamps)])
        period = (datetime.date(2024, 1, 1), pd.Timestamp("2024-12-31"))
        assert rw.read_log(source, observed=period).failures["time"].tolist() == times


def test_day_and_month_are_asked_about():
    source = lines("date", "01/02/2024 6:00 PM", "03/04/2024 12:00 AM")
    with pytest.raises(rw.InputError, match="either way round") as question:
        rw.read_log(source, observed=YEAR)
    times = [
        rw.read_log(source, observed=YEAR, **answer).failures["time"].tolist()
        for answer in advice_in(question.value)
    ]
    assert times == [[31.75, 93], [1.75, 63]]


@pytest.mark.parametrize(
    ("source", "keywords"),
    [
        (text(ORDERS), {"observed": {row[0]: row[1:] for row in PERIODS[1:]}}),
        (text(ORDERS), {"observed": text(PERIODS)}),
        (text(ORDERS), {"exposure": pd.DataFrame(PERIODS[1:], columns=["unit", "von", "bis"])}),
        (text([*ORDERS, [], *PERIODS]), {}),
        (workbook(Assets=PERIODS, Orders=ORDERS), {}),
        (
            text(
                [
                    ["asset", "opened", "installed", "removed"],
                    *([u, day, *PERIODS[int(u[1])][1:]] for u, day in [*ORDERS[1:], ("M3", "")]),
                ]
            ),
            {"observed": ("installed", "removed")},
        ),
    ],
    ids=range(6),
)
def test_each_unit_has_its_own_period(source, keywords):
    log = rw.read_log(source, strict=True, **keywords)
    assert (summary(log), log.failures["time"].tolist()) == ((3, 3, 742), [9.5, 171.5, 1.5])


@settings(max_examples=10)
@given(st.sets(st.integers(0, 60), min_size=1), st.sampled_from([1, 2.5, 24]))
def test_exposure_is_the_days_watched_times_the_usage(offsets, usage):
    days = [DAYS[0] + datetime.timedelta(offset) for offset in offsets]
    source = text([["unit", "date"], *(["A", str(day)] for day in days[::2])])
    log = rw.read_log(source, observed={"A": [(day, day) for day in days]}, usage=usage)
    assert summary(log) == (len(days[::2]), 1, len(days) * usage)


def test_usage_by_unit():
    rated = [[*row, rate] for row, rate in zip(PERIODS, ["rate", 2, 10, 1], strict=True)]
    for usage in ("rate", {"M1": 2, "M2": 10, "M3": 1}):
        log = rw.read_log(text(ORDERS), observed=text(rated), usage=usage)
        assert log.exposure["exposure"].tolist() == [732, 100, 366]


def test_failures_outside_the_period_are_dropped_only_when_asked():
    spring = ("2024-03-02", "2024-06-20")
    with pytest.raises(rw.InputError, match=r"outside the period.*row 2.*drop_outside=True"):
        rw.read_log(text(ORDERS), observed=spring)
    assert summary(rw.read_log(text(ORDERS), observed=spring, drop_outside=True)) == (2, 2, 222)


def test_the_hours_of_a_work_order_are_not_taken_for_its_time():
    source = text([[*row, hours] for row, hours in zip(ORDERS, ["hours", 8, 3, 2], strict=True)])
    with pytest.raises(rw.InputError, match='time="opened"'):
        rw.read_log(source)
    assert summary(rw.read_log(source, observed=YEAR, strict=True)) == (3, 2, 732)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"observed": YEAR[::-1]}, "must not end before"),
        ({"observed": ("01/02/2024", "2024-12-31")}, "either way round"),
        ({"observed": {"M1": YEAR}}, "needed for unit “M2”"),
        ({"observed": YEAR, "usage": {"M1": 2}}, "for unit “M2”"),
        ({"observed": YEAR, "usage": 0}, "usage must be above zero"),
        ({"observed": 366}, "observed must be"),
        ({"exposure": 500}, "observed= and usage="),
    ],
)
def test_bad_keywords(keywords, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read_log(text(ORDERS), **keywords)
