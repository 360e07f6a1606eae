"""Other people's files, which are not ours to ship. The counts are from their own sources."""

import pandas as pd
import pytest

import relwidgets as rw
from tests.support import DATA, needs_data

pytestmark = needs_data


def test_jltv():
    log = rw.read_log(DATA / "JLTVData.csv")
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
        ("crow_amsaa_22", {}, 22, 1),
        ("crow_amsaa_helicopter_grouped", {}, 70, 1),
        ("crow_extended_failures", {"exposure": 400}, 56, 1),
        ("crow_tr138_three_systems", {"exposure": 200}, 36, 3),
        ("valve_seats", {"censored": 0}, 48, 41),
    ],
)
def test_other_logs(name, keywords, failures, units):
    log = rw.read_log(DATA / f"{name}.csv", **keywords)
    assert (len(log.failures), len(log.units)) == (failures, units)


def test_totals_and_modes():
    pumps = rw.read_totals(DATA / "bugs_pumps.csv")
    assert (len(pumps), pumps["failures"].sum()) == (10, 75)
    months = rw.read_totals(DATA / "hamada_blue_mountain.csv", exposure=1)
    assert (months["failures"][0], months["exposure"][0]) == (137 - 5, 48 - 1)
    log = rw.read_log(DATA / "crow_extended_failures.csv", severities="BD")
    modes = rw.read_modes(DATA / "crow_extended_fef.csv", failures=log)
    assert (len(modes), modes["failures"].sum()) == (16, 32)
