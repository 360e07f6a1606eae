from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.core.programme import fixes, joint, rates
from tests.core.programme import worlds
from tests.core.programme.coverage import coverage
from tests.core.programme.worlds import World
from tests.io.hard import FILES, programme_book

OMF, EFF = {"Score": ["OMF"]}, {"Score": ["OMF", "EFF"]}
TEXT = rw.datasets.simulated_programme()


def required(programme):
    return programme.requiring("OMF", mtbf=2400, keep=OMF).requiring("EFF", mtbf=900, keep=EFF)


@pytest.fixture(scope="module")
def programme():
    return required(rw.read_programme(FILES["programme"]))


def test_the_counts_of_each_phase(programme):
    charged = OMF | {"Chargeability": ["Hardware", "Software"]}
    programme = programme.requiring("Charged", mtbf=3000, keep=charged)
    counts = {name: programme.by_phase(name)["failures"].tolist() for name in programme.status()}
    assert counts == {"OMF": [15, 14, 6, 5], "EFF": [64, 51, 14, 23], "Charged": [13, 13, 6, 5]}
    assert programme.by_phase("OMF")["exposure"].tolist() == [33753, 34138, 8615, 24678]
    status = programme.status()["OMF"]
    assert (status.phase, status.failures, status.exposure) == ("DT3", 5, 24678)
    assert status.belief.mtbf.sf(2400) == pytest.approx(status.probability, abs=0.005)
    each = [one.probability for one in programme.status().values()]
    assert np.prod(each) < programme.probability <= min(each)


def test_a_first_phase_with_no_fix_has_the_conjugate_answer():
    first = rw.datasets.simulated_programme(months=7)
    status = rw.read_programme(first).requiring("All", mtbf=400).status()["All"]
    exact = stats.gamma.cdf(1 / 400, status.failures + 0.5, scale=1 / status.exposure)
    assert 0.1 < exact < 0.9
    assert status.probability == pytest.approx(exact, abs=0.008)  # three standard errors


def test_a_later_phase_against_brute_force():
    """The earlier rate times Gamma(3, 3), weighted by the likelihood of 5 failures in 2,000."""
    random = np.random.default_rng(0)
    drawn = random.gamma(40.5, 1 / 20_000, 400_000) * random.gamma(3, 1 / 3, 400_000)
    weights = stats.poisson.pmf(5, drawn * 2000)
    exact = np.quantile(drawn, [0.1, 0.5, 0.9], weights=weights, method="inverted_cdf")
    (shape,), (length,) = rates.total_rates(np.array([[40.0], [5]]), np.array([[2e4], [2e3]]))
    assert stats.gamma.ppf([0.1, 0.5, 0.9], shape) / length == pytest.approx(exact, rel=0.015)


def test_the_rate_of_all_incidents_agrees_with_the_fleet_sampler():
    def by_score(sheets):
        sheets["Incidents"]["Mode"] = sheets["Incidents"]["Score"]
        del sheets["Fixes"]

    programme = rw.read_programme(programme_book(edit=by_score)).requiring("All", mtbf=900)
    status, fit = programme.status()["All"], rw.fit_fleet(programme.log, process="exponential")
    sampled = fit.belief().mtbf.ppf([0.1, 0.5, 0.9])
    assert [status.low, status.estimate, status.high] == pytest.approx(sampled, rel=0.04)


def test_a_joint_plan_against_quadrature():
    """Rates of Gamma(10, 20,000) and Gamma(30, 20,000); the values were found by quadrature."""
    random = np.random.default_rng(0)
    rates = random.gamma([10, 30], 1 / 20_000, (400_000, 2))
    counts = random.poisson(6000 * rates).cumsum(axis=1)
    short = rates.cumsum(axis=1) > [1 / 1500, 1 / 420]
    plan = joint.plan(["OMF", "EFF"], counts, short, 6000, {"OMF": 3, "EFF": 14}, 0.2)
    found = [*plan.pass_probabilities.values(), plan.pass_probability, plan.consumer_risk]
    assert found == pytest.approx([0.6485, 0.7500, 0.5515, 0.114], abs=0.003)


def test_pass_marks_hold_the_joint_risk(programme):
    plan = programme.plan(exposure=10_000, consumer_risk=0.1)
    assert 0.02 < plan.consumer_risk <= 0.1 < 1 - programme.probability
    again = programme.plan(exposure=10_000, allowed_failures=plan.allowed_failures)
    assert again.pass_probability == plan.pass_probability


def test_a_plan_for_one_requirement_agrees_with_the_planner():
    one = rw.read_programme(TEXT).requiring("EFF", mtbf=850, keep=EFF)
    drop = rw.Degradation.uniform(0.1, 0.3)
    plan = one.plan(exposure=9000, degradation=drop)
    belief, mark = one.status()["EFF"].belief.degraded(drop), plan.allowed_failures["EFF"]
    own, next_up = (
        rw.assurance_risks(belief, requirement=850, exposure=9000, allowed_failures=n)
        for n in (mark, mark + 1)
    )
    assert plan.pass_probability == pytest.approx(own.pass_probability, abs=0.01)
    assert plan.consumer_risk == pytest.approx(own.consumer_risk, abs=0.01)
    assert plan.worst_risks["EFF"] == pytest.approx(own.worst_risk, abs=0.03)
    assert own.consumer_risk <= 0.2 < next_up.consumer_risk


def test_no_pass_mark_is_above_that_of_a_wider_class():
    programme = rw.read_programme(TEXT).requiring("OMF", mtbf=900, keep=OMF)
    plan = programme.requiring("EFF", mtbf=1000, keep=EFF).plan(exposure=12_000)
    assert plan.allowed_failures["OMF"] <= plan.allowed_failures["EFF"]


def test_a_plan_says_when_it_will_probably_be_failed():
    programme = rw.read_programme(TEXT).requiring("EFF", mtbf=1000, keep=EFF)
    plan = programme.plan(exposure=12_000, consumer_risk=0.12)
    assert plan.pass_probability < 0.5
    assert "unlikely-to-pass" in [one.code for one in plan.cautions]


def test_one_test_serves_requirements_on_different_variants(programme):
    programme = programme.requiring("Cargo", mtbf=700, keep=EFF, variants="Cargo")
    plan = programme.plan(exposure=15_000, consumer_risk=0.15)
    assert plan.consumer_risk <= 0.15 < plan.risk_untested
    assert plan.allowed_failures["Cargo"] <= plan.allowed_failures["EFF"]
    assert "on Cargo" in plan.notes[1]


@pytest.mark.slow
@pytest.mark.parametrize("world", [World(months=20), World(months=20, achieved=0.0)])
def test_the_range_holds_the_truth_whether_or_not_new_fixes_work(world):
    held, too_hopeful = worlds.coverage(world, 200)
    assert (held.min() >= 0.7, held.max() <= 0.96, too_hopeful.max() <= 0.2) == (True,) * 3


def with_fixes(*rows):
    return TEXT + "".join(f"{row}\n" for row in rows)


def test_a_new_fix_moves_only_the_part_for_fixes():
    before = required(rw.read_programme(TEXT))
    changes = before.updated(with_fixes("Winch,0.9,2025-12-20")).changes()
    table = changes.table.set_index(["requirement", "figure"])
    assert changes.new_fixes == ("Winch",)
    assert not table[["new_exposure", "new_failures", "rescoring"]].to_numpy().any()
    assert table.loc[("EFF", "estimate"), "fixes"] > 10
    assert np.allclose(table["before"] + table["fixes"], table["after"])


@pytest.mark.parametrize("row", ["Winch,0.9,2026-01-01", "Winch,,2025-12-20"])
def test_a_fix_that_is_only_planned_or_has_no_fef_gets_no_credit(row):
    plain, fixed = (required(rw.read_programme(one)).status() for one in (TEXT, with_fixes(row)))
    assert fixed["EFF"].estimate == pytest.approx(plain["EFF"].estimate, rel=0.002)


def test_the_credit_for_an_untested_fix_is_half_of_its_fef():
    """Of 9 failures, 6 are of the mode. So its share is Beta(5.5, 4), and a level averages 1/2."""
    records, _ = worlds.simulated(World(months=2), np.random.default_rng(0))
    incidents = records.incidents.iloc[:9].assign(mode=["A"] * 6 + ["B"] * 3)
    listed = pd.DataFrame({"mode": ["A"], "day": [60.0], "fef": [0.8]})
    drawn = fixes.credit(replace(records, incidents=incidents, fixes=listed), np.zeros(9, int), 1)
    assert drawn.mean() == pytest.approx(1 - 5.5 / 9.5 * 0.4, abs=0.006)


def test_a_decision_that_rests_on_the_credit_says_so():
    text = with_fixes(*(f"{mode},0.9,2025-12-20" for mode in ("Winch", "Radio", "Seat")))
    programme = rw.read_programme(text).requiring("EFF", mtbf=930, keep=EFF)
    status = programme.status()["EFF"]
    assert status.probability > 0.8 > status.probability_without_fixes
    assert [caution.code for caution in programme.cautions] == ["credited"]


def test_a_rule_may_keep_a_score_that_no_incident_has_yet():
    programme = rw.read_programme(TEXT.replace(",OMF,", ",EFF,"))
    with pytest.raises(rw.InputError, match=r"No incident has “OMF”.*scores="):
        programme.requiring("OMF", mtbf=2400, keep=OMF)
    scores = {"Score": ["OMF", "EFF"]}
    status = programme.requiring("OMF", mtbf=2400, keep=OMF, scores=scores).status()["OMF"]
    in_dt3 = programme.incidents.query("Phase == 'DT3' and Score == 'NEFF'")
    assert (status.failures, status.unscored) == (0, len(in_dt3))


def test_a_variant_that_sits_out_a_phase_rests_on_the_last():
    lines = (line for line in TEXT.split("\n") if "Tanker,DT3" not in line)
    programme = rw.read_programme("\n".join(lines)).requiring("T", mtbf=700, variants="Tanker")
    status, lut = programme.status()["T"], programme.by_phase("T").iloc[2]
    assert status.low < lut["exposure"] / lut["failures"] < status.high
    assert [caution.code for caution in programme.cautions] == ["not-run"]


@pytest.mark.parametrize(("header", "times"), [("Repair (min)", 60), ("Repair days", 1 / 24)])
def test_a_downtime_is_in_the_unit_that_its_header_names(programme, header, times):
    def edit(sheets):
        sheets["Incidents"][header] = sheets["Incidents"].pop("RepairHours") * times

    found = required(rw.read_programme(programme_book(edit=edit))).status()["OMF"]
    assert found.mean_repair_time == pytest.approx(programme.status()["OMF"].mean_repair_time)


def test_an_older_workbook_is_doubted(programme):
    changes = programme.updated(programme_book("2026-11")).changes()
    assert "5,249 fewer miles" in changes.describe("miles")
    assert [caution.code for caution in changes.cautions] == ["less-usage"]


def test_availability_with_exponential_downtimes():
    found = rw.availability(failures=12, uptime=2400, downtimes=[15] * 12, model="exponential")
    assert found.ppf([0.1, 0.5, 0.9]) == pytest.approx([0.8868, 0.9302, 0.9578], abs=5e-5)
    # Trivedi, example 10.27
    found = rw.availability(failures=10, uptime=9990, downtimes=[1] * 10, model="exponential")
    assert found.interval(0.95) == pytest.approx((0.9975, 0.9996), abs=5e-5)
    assert found.cdf(found.ppf(0.3)) == pytest.approx(0.3)


@pytest.mark.slow
def test_the_default_availability_covers_long_tails_and_the_exponential_one_does_not():
    kind = "lognormal, σ = 1.5"
    assert coverage(kind, "lognormal", 200)[0] > 0.72 > coverage(kind, "exponential", 200)[0]


def test_availability_as_a_requirement(programme):
    own = {"availability": 0.8, "keep": EFF, "per_hour": 10}
    status = programme.requiring("Ao", **own).requiring("Ai", delays=False, **own).status()
    raw = pd.read_excel(FILES["programme"], engine="openpyxl").query("Score != 'NEFF'")
    assert status["Ai"].mean_repair_time == pytest.approx(raw["RepairHours"].mean())
    up = 24678 / 23 / 10
    for name, down in (("Ai", raw["RepairHours"]), ("Ao", raw["RepairHours"] + raw["ALDTHours"])):
        assert status[name].low < up / (up + down.mean()) < status[name].high


def test_a_requirement_that_rests_on_borrowing_says_so():
    charged = OMF | {"Chargeability": ["Hardware", "Software"]}
    programme = rw.read_programme(TEXT).requiring("OMF", mtbf=2500, keep=charged)
    assert [caution.code for caution in programme.cautions] == ["borrowed"]
    assert programme.requiring("OMF", mtbf=1500, keep=charged).cautions == ()


def test_a_mix_weights_the_variants(programme):
    for name, variants in (("C", "Cargo"), ("U", "Utility"), ("Mix", {"Cargo": 3, "Utility": 1})):
        programme = programme.requiring(name, mtbf=900, keep=EFF, variants=variants)
    rates = {name: one.belief.rate.mean() for name, one in programme.status().items()}
    assert rates["Mix"] == pytest.approx(0.75 * rates["C"] + 0.25 * rates["U"], rel=1e-3)


def test_an_update_lists_its_changes_and_equals_a_fresh_reading(programme):
    before = required(rw.read_programme(programme_book("2026-11", {"T0004": "EFF"})))
    after = before.updated(FILES["programme"])
    pd.testing.assert_frame_equal(after.table(), programme.table())
    changes = after.changes()
    assert changes.rescored.to_numpy().tolist() == [["T0004", "Score", "EFF", "OMF"]]
    assert len(changes.new) == 201 - len(before.log.failures) > 0
    row = changes.table.iloc[2]
    assert (row["before"], row["after"]) == tuple(
        one.status()["EFF"].estimate for one in (before, after)
    )
    assert row["new_exposure"] > 0 > row["new_failures"]
    running = changes.table.iloc[:, 2:-1].cumsum(axis=1)
    assert np.allclose(running["fixes"], changes.table["after"])
    assert running[changes.table["figure"] == "probability"].to_numpy().max() <= 1 + 1e-12
    assert after.history()["estimate"].tolist()[:2] == before.table()["estimate"].tolist()


@settings(max_examples=5)
@given(st.integers(0, 1000), st.integers(3, 23), st.randoms(use_true_random=False))
def test_an_update_equals_a_fresh_reading_in_any_order_of_rows(seed, months, random):
    first, later = (rw.datasets.simulated_programme(seed, months=n) for n in (months, 24))
    remark, incidents, *rest = later.split("\n\n")
    header, *rows = incidents.split("\n")
    random.shuffle(rows)
    shuffled = "\n\n".join([remark, "\n".join([header, *rows]), *rest])
    scores = {"Score": ["OMF", "EFF", "NEFF"]}
    updated, fresh = (
        rw.read_programme(text).requiring("EFF", mtbf=900, keep=EFF, scores=scores)
        for text in (first, later)
    )
    pd.testing.assert_frame_equal(updated.updated(shuffled).table(), fresh.table())


@pytest.mark.parametrize("score", ["Pending", "", "Disputed"])
def test_unscored_incidents_are_answered_both_ways(score):
    row = f"X1,2025-12-28,C1,Cargo,DT3,{{}},Seat,{score},Hardware,1,1\n"
    end = TEXT.split("2025-12,C1,Cargo,DT3,")[1].split("\n")[0].split(",")[1]
    later = TEXT.replace("\n\nMonth", f"\n{row.format(end)}\nMonth")
    programme = required(rw.read_programme(TEXT)).updated(later)
    status = programme.status()["OMF"]
    assert status.unscored == 1
    assert status.probability_with_unscored < status.probability
    assert programme.verdict().headline.endswith("if every unscored incident counts.")
    assert any("with none counted" in caution for caution in programme.cautions)
    assert f"“{score}” (1)" in next(n for n in programme.notes if n.startswith("OMF leaves out"))


def test_a_fix_that_does_nothing_is_seldom_called_working():
    """The brakes' fix removes 70% of their rate, and the radio's none."""
    programmes = (rw.read_programme(rw.datasets.simulated_programme(seed)) for seed in range(10))
    found = pd.concat(one.fixes() for one in programmes).value_counts(["mode", "status"])
    assert found["Brakes", "working"] >= 7 > 2 >= found.get(("Radio", "working"), 0)
    assert found["Radio", "failed"] >= 3 > found.get(("Brakes", "failed"), 0)


def test_each_fix_divides_its_modes_incidents_and_the_exposure():
    fixes = rw.read_programme(TEXT).fixes().set_index("mode")
    log = rw.read_programme(TEXT).log
    for mode, row in fixes.iterrows():
        assert (
            row["failures_before"] + row["failures_after"] == (log.failures["mode"] == mode).sum()
        )
        total = row["exposure_before"] + row["exposure_after"]
        assert total == pytest.approx(log.exposure["exposure"].sum())


@pytest.mark.parametrize(
    ("sheet", "row", "header", "value", "message"),
    [
        ("Incidents", 5, "TIR", "T0001", "Row 7 of “Incidents”.*id of an earlier"),
        ("Incidents", 5, "Vehicle", "Z9", "no usage for unit “Z9”.*row 7 of “Incidents”"),
        ("Incidents", 1, "Odometer", 400, "Row 3 of “Incidents”.*earlier incident"),
        ("Usage", 0, "End", 10, "Row 2 of “Usage”.*below the start"),
        ("Fixes", 0, "Mode", "M99", "Row 2 of “Fixes”.*no incident has"),
        ("Fixes", 1, "Mode", "M36", "Row 3 of “Fixes”.*the same day"),
    ],
)
def test_bad_input_names_its_sheet_and_row(programme, sheet, row, header, value, message):
    def edit(sheets):
        sheets[sheet].loc[row, header] = value

    book = programme_book(edit=edit)
    for read in (rw.read_programme, programme.updated):
        with pytest.raises(rw.InputError, match=message):
            read(book)
