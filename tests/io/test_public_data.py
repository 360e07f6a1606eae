"""Other people's files, which are not ours to ship. The counts are from their own sources."""

import pandas as pd
import pytest

import relwidgets as rw
from tests.io.samples import advice_in, summary
from tests.support import DATA, needs_data

pytestmark = needs_data


def test_jltv():
    log = rw.read_log(DATA / "JLTVData.csv", strict=True)
    assert (len(log.failures), len(log.units), len(log.modes), log.phases) == (
        1412,
        8,
        26,
        ("1", "2", "3"),
    )
    notes = " ".join(log.notes)
    for oddity in (
        "before: 170,",
        "after their end row",
        "(0.87 to 1.52",
        "rows 67, 881, 1905, 1906, 1907 and 1908",
    ):
        assert oddity in notes

    raw = pd.read_csv(DATA / "JLTVData.csv")
    raw["time"] = raw.groupby(["Vehicle", "Phase", "Subsystems"])["MBF"].cumsum()
    assert sorted(log.failures["time"]) == pytest.approx(sorted(raw["time"][raw["Censor"] == 0]))
    assert log.exposure["exposure"].tolist() == pytest.approx(
        raw.groupby(["Vehicle", "Phase"])["time"].max().tolist()
    )
    assert (
        len(rw.read_log(DATA / "JLTVData.csv", severities="OMF").failures)
        == (raw["Class"] == "OMF").sum()
    )


@pytest.mark.parametrize(
    ("name", "keywords", "failures", "units"),
    [
        ("bearing_cage", {}, 6, 1703),
        ("capacitor", {"censored": 0}, 32, 64),
        ("crow_amsaa_22", {"row": "event"}, 22, 1),
        ("crow_amsaa_helicopter_grouped", {}, 70, 1),
        ("crow_extended_failures", {"exposure": 400}, 56, 1),
        ("crow_tr138_three_systems", {"exposure": 200}, 36, 3),
        ("valve_seats", {"censored": 0}, 48, 41),
    ],
)
def test_other_logs(name, keywords, failures, units):
    log = rw.read_log(DATA / f"{name}.csv", strict=True, **keywords)
    assert (len(log.failures), len(log.units)) == (failures, units)


def test_totals_and_modes():
    pumps = rw.read_totals(DATA / "bugs_pumps.csv")
    assert (len(pumps), pumps["failures"].sum()) == (10, 75)
    months = rw.read_totals(DATA / "hamada_blue_mountain.csv", exposure=1)
    assert (months["failures"][0], months["exposure"][0]) == (137 - 5, 48 - 1)
    log = rw.read_log(DATA / "crow_extended_failures.csv", severities="BD", exposure=400)
    modes = rw.read_modes(DATA / "crow_extended_fef.csv", failures=log)
    assert (len(modes), modes["failures"].sum()) == (16, 32)


@pytest.mark.parametrize(
    ("name", "keywords", "right"),
    [
        ("circuit_breakers", {}, (204, 4204, 44000)),
        ("computer_lab", {}, (91, 10, 1050)),
        ("r4490", {}, (13, 34, 2616)),
        ("amsaa_windows", {}, (239, 10, 83731)),
        (
            "lru_growth",
            {"time": "Cum_ETI", "unit": "LRU", "row": "event", "event": False, "count": False},
            (25, 2, 4857),
        ),
        ("growth_intervals", {"counts": "interval"}, (33, 1, 1217)),
    ],
)
def test_logs_with_unusual_headers(name, keywords, right):
    assert summary(rw.read_log(DATA / f"{name}.csv", strict=True, **keywords)) == right


@pytest.mark.parametrize(
    ("name", "shape", "scale"),
    [
        ("circuit_breakers", 3.7267, 81.147),
        ("turbine_wheels", 2.1758, 46.777),
        ("bearing_cage", 2.035, 11792),
    ],
)
def test_weibull_fits(name, shape, scale):
    fit = rw.weibull_regression(rw.read_log(DATA / f"{name}.csv", strict=True))
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=2e-4)


def test_windows_are_kept():
    """The file has 169 windows. Those that touch are joined."""
    raw = pd.read_csv(DATA / "amsaa_windows.csv")
    marks = raw[raw["event"] != "Fail"]
    touching = marks.duplicated(["vehicle", "miles"]).sum()
    assert len(rw.read_log(DATA / "amsaa_windows.csv").windows) + touching == 169


def test_growth_files_are_asked_about():
    with pytest.warns(rw.DoubtWarning, match='unit="LRU"'):
        rw.read_log(DATA / "lru_growth.csv", time="Cum_ETI")
    with pytest.warns(rw.DoubtWarning, match='counts="interval"'):
        rw.read_log(DATA / "growth_intervals.csv")
    log = rw.read_log(DATA / "growth_intervals.csv", counts="interval")
    assert rw.crow_amsaa(log).beta == pytest.approx(0.75641, abs=5e-6)


@pytest.mark.parametrize(
    ("name", "failures", "units"),
    [
        ("capacitor", 32, 64),
        ("valve_seats", 48, 41),
        ("crow_amsaa_22", 22, 1),
        ("crow_extended_failures", 56, 1),
        ("crow_tr138_three_systems", 36, 3),
        ("lru_growth", 25, 2),
        ("growth_intervals", 33, 1),
    ],
)
def test_a_file_that_proves_nothing_is_asked_about_with_the_right_answer_first(
    name, failures, units
):
    with pytest.raises(rw.InputError) as question:
        rw.read_log(DATA / f"{name}.csv", strict=True)
    log = rw.read_log(DATA / f"{name}.csv", strict=True, **advice_in(question.value)[0])
    assert summary(log)[:2] == (failures, units)
