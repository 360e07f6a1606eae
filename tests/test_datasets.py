import pytest

import relwidgets as rw
from relwidgets import datasets
from relwidgets.core.records import notes_of
from tests.io.samples import contents


def test_published_tables_add_up_to_their_printed_totals():
    stryker = datasets.stryker_totals().groupby("phase")[["exposure", "failures"]].sum()
    assert contents(stryker) == [[192_793, 131], [66_749, 68]]
    for table, printed in (
        (datasets.wayne_growth_test(), (13, 43, 4375)),
        (datasets.wayne_vehicle_test(), (31, 130, 8473)),
    ):
        assert (len(table), table["failures"].sum(), table.attrs["exposure"]) == printed
        assert contents(rw.read_modes(table)) == contents(table)
    assert contents(datasets.helicopter())[0] == ["helicopter", "DT", 329, 7]


def test_the_programme_says_that_it_is_simulated():
    assert datasets.simulated_programme().startswith("Simulated data")


@pytest.mark.parametrize("name", sorted(set(datasets.__all__) - {"simulated_programme"}))
def test_each_names_its_source_and_says_if_it_is_simulated(name):
    data = getattr(datasets, name)()
    (note,) = {
        note for part in (data if isinstance(data, tuple) else [data]) for note in notes_of(part)
    }
    assert "(20" in note
    assert note.startswith("Simulated") == name.startswith("simulated")


def test_fleet_is_seeded():
    fleet = datasets.simulated_fleet()
    assert (len(fleet.units), len(fleet.modes), len(fleet.phases)) == (8, 26, 3)
    assert contents(fleet) == contents(datasets.simulated_fleet(seed=1))
    assert contents(fleet) != contents(datasets.simulated_fleet(seed=2))


@pytest.mark.parametrize("seed", range(5))
def test_stryker_rows_match_the_published_table(seed):
    log = datasets.simulated_stryker(seed=seed)
    assert contents(log.totals()) == contents(datasets.stryker_totals())
    assert log.failures.duplicated(["unit", "time"]).sum() == 9
    last = log.failures.groupby("unit")["time"].max()
    censored = log.exposure["exposure"] > log.exposure["unit"].map(last).fillna(0)
    assert (len(log.units), len(log.failures) + censored.sum()) == (13 + 55, 263)
