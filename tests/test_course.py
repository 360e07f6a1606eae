"""What the lessons say in prose, in their order.

Their exercises compute their own answers, which `test_notebooks.py` holds to the instructor's.
"""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import relwidgets as rw
from relwidgets import widgets
from tests.support import CRITERIA, PROGRAMME, THRESHOLDS
from tests.widgets.user import press, said, type_in

COURSE = Path(__file__).parents[1] / "notebooks" / "course"


def width(belief):
    return np.ptp(belief.mtbf.interval(0.8))


def test_demonstration():
    passing = rw.operating_characteristic(
        exposure=[[100], [150]], allowed_failures=1, mtbf=[35, 70]
    )
    assert (passing[1] < passing[0]).all()
    plans = rw.demonstration_plans(**CRITERIA | {"producer_risk": 0.2})
    assert plans.recommended.allowed_failures == 6
    assert 5 * plans.table["exposure"][0] < plans.recommended.exposure < 350


def test_priors(earlier):
    assert width(rw.Belief.from_test(failures=70, exposure=3290)) < width(earlier) / 3
    assert 5 < rw.Belief.from_mtbf_interval(low=30, high=90, level=0.8).worth.failures < 7
    assert 335 / 8 < earlier.updated(failures=8, exposure=335).mtbf.median() < earlier.mtbf.median()
    short = earlier.updated(failures=1, exposure=20)
    assert round(earlier.mtbf.median()) == 49
    assert short.mtbf.median() == pytest.approx(earlier.mtbf.median(), rel=0.1)


def test_assurance(earlier, helicopter):
    assert earlier.degraded(rw.Degradation.uniform(0.1, 0.3)).mtbf.sf(35) < helicopter.mtbf.sf(35)
    table = rw.assurance_plans(helicopter, **CRITERIA).table
    assert table["pass_probability"][0] < 0.5
    worse = earlier.degraded(rw.Degradation.fixed(0.5, on="rate"))
    chosen = {"exposure": table["exposure"][1], "allowed_failures": 1}
    assert round(chosen["exposure"]) == 68
    assert 0.325 < rw.assurance_risks(worse, **chosen, **THRESHOLDS).consumer_risk < 0.4


def test_analysis(helicopter):
    assert round(helicopter.updated(failures=8, exposure=335).mtbf.sf(35), 2) == 0.75
    poor = rw.analyse_test(helicopter, failures=25, exposure=335, **THRESHOLDS)
    conflicts = [rw.prior_conflict(helicopter, failures=n, exposure=335).found for n in (19, 20)]
    assert conflicts == [False, True]
    assert poor.belief.mtbf.median() > poor.classical.mtbf
    plan = rw.Plan(exposure=335, allowed_failures=11)
    assert rw.track_test(helicopter, plan, failures=6, exposure=100).pass_probability < 0.5


def test_variants():
    totals = rw.datasets.stryker_totals()
    seen = totals.query("phase == 'OT'").set_index("variant")
    assert (len(seen), *seen["failures"][["CV", "MEV", "ICV"]]) == (8, 1, 0, 35)
    fit = rw.fit_variants(totals)
    mtbfs = {name: fit.belief(variant=name, phase="OT").mtbf for name in seen.index}
    classical = seen["exposure"] / seen["failures"]
    assert mtbfs["CV"].median() < classical["CV"] / 2
    assert 0.9 < mtbfs["ICV"].median() / classical["ICV"] < 1.1


def test_a_variant_unlike_the_rest():
    rows = [(name, "DT", 40_000, 20) for name in "ABCDE"]
    rows += [(name, "OT", 8000, 15 if name == "A" else 4) for name in "ABCDE"]
    totals = pd.DataFrame(rows, columns=["variant", "phase", "exposure", "failures"])
    published, robust = (
        rw.fit_variants(totals, model=model).belief(variant="A")
        for model in ("published", "robust")
    )
    assert (round(published.mtbf.sf(800), 2), round(robust.mtbf.sf(800), 1)) == (0.96, 0.3)
    assert published.cautions != ()


def test_growth():
    modes = rw.datasets.wayne_vehicle_test()
    fixed = modes["fef"] > 0
    assert (modes["failures"].sum(), len(modes), fixed.sum()) == (130, 31, 3)
    assert modes["failures"][fixed].min() > modes["failures"][~fixed].max()

    def median(fefs):
        return rw.project_growth(modes.assign(fef=fefs), exposure=8473).belief.mtbf.median()

    assert median(1.0 * fixed) < min(150, 1.7 * median(0.0))
    single = modes.index == modes["failures"].idxmin()
    assert 1.005 < median(0.7 * (fixed | single)) / median(0.7 * fixed) < 1.015
    stated, learnt = (
        rw.project_growth(modes, exposure=8473, model=model).belief
        for model in ("published", "learning")
    )
    assert [round(one.mtbf.median()) for one in (stated, learnt)] == [89, 83]
    assert width(learnt) > width(stated)
    plan = widgets.GrowthPlanView().value
    assert plan.goal_mtbf == rw.plan_growth(**PROGRAMME).goal_mtbf < plan.pm2.goal_mtbf


def test_fleet():
    log = rw.datasets.simulated_fleet()
    assert (log.exposure["unit"].nunique(), len(log.phases)) == (8, 3)
    fit, other = (rw.fit_fleet(log, process="weibull", seed=seed) for seed in (0, 1))
    assert fit.belief().mtbf.median() == pytest.approx(other.belief().mtbf.median(), rel=0.01)
    last = fit.mtbf().query("phase == '3'")
    assert last["median"].std() < last["classical"].std()
    # The second exercise must not turn on the seed, or on the rounding of the table.
    assert fit.belief().mtbf.sf(115) > 0.95
    assert min(fit.belief(unit=unit).mtbf.sf(115) for unit in fit.units) < 0.8
    assert (fit.fixes().query("phase == '3'")["helped"] < 0.1).sum() == 1
    common = rw.fit_fleet(log, process="weibull", units="common")
    assert common.dic > fit.dic
    assert common.check_counts().fits


def test_life_cycle():
    system = rw.build_system(rw.datasets.wayne_vehicle_blocks()[:10])
    blocks = system.blocks.set_index("block")
    assert blocks["share"].drop("Mission equipment").idxmax() == "Hull"
    assert blocks["variance_share"]["Mission equipment"] > 0.95
    joined = rw.build_system(rw.datasets.wayne_vehicle_blocks()[:10], integration=True)
    assert [round(one.belief.mtbf.median()) for one in (system, joined)] == [60, 41]
    modes = rw.datasets.wayne_vehicle_test()
    grown = rw.project_growth(modes, exposure=8473, prior=system.belief).belief
    expected = grown.degraded(rw.Degradation.max_entropy(0.1))
    assert width(grown) < width(expected) < width(system.belief) / 2
    after = expected.updated(failures=3, exposure=224)
    assert after.mtbf.median() == pytest.approx(expected.mtbf.median(), rel=0.01)

    shots = rw.datasets.simulated_one_shot_test()
    assert shots.set_index("mode").loc["Fuze", ["failures", "fef"]].tolist() == [1, 0]
    before, after = (
        widgets.OneShotView(table).value.reliability.median()
        for table in (shots, shots.assign(fef=shots["fef"].replace(0, 0.8)))
    )
    assert 0 < after - before < 0.03


def test_guarantees(earlier, helicopter):
    def table(**more):
        return rw.assurance_plans(helicopter, requirement=35, consumer_risk=0.2, **more).table

    average, worst, doubted = table(), table(risk="worst"), table(doubt=0.1)
    assert 0.45 < average["worst_risk"][11] < 0.55
    assert [round(one["exposure"][11]) for one in (average, worst)] == [337, 476]
    assert [round(one["exposure"][1]) for one in (average, doubted)] == [68, 99]
    assert round(rw.demonstration_plans(**CRITERIA).table["exposure"][1]) == 105
    full, light = (
        rw.assurance_plans(earlier.discounted(weight=weight), requirement=40, consumer_risk=0.2)
        for weight in (1, 0.1)
    )
    assert light.recommended.exposure < full.recommended.exposure
    assert any("weight" in caution.text for caution in light.cautions)


def test_sources():
    new = rw.EarlierTest(name="New", failures=12, exposure=18_500)
    for weight, median in ((0.5, 1330), (1, 1185)):
        old = rw.EarlierTest(name="Old", failures=9, exposure=6000, weight=weight)
        assert round(rw.combine_evidence(tests=[old, new]).belief.mtbf.median()) == median
    views = [
        rw.Belief.from_mtbf_quantiles({0.25: a, 0.75: b}) for a, b in ((1500, 2400), (600, 950))
    ]
    assert width(rw.Belief.pool(views)) > max(map(width, views))


def test_rests_on():
    modes = {"mode": list("ABCD"), "failures": [12, 6, 3, 1], "fef": [0.8, 0.7, 0.7, 0]}
    first, drop = (
        rw.project_growth(modes, exposure=3000, model="learning"),
        rw.Degradation.uniform(0.1, 0.3),
    )
    stated, doubted = (one.degraded(drop) for one in (first.learning.published, first.belief))
    grounds = rw.rests_on(stated, requirement=200, consumer_risk=0.2)
    assert [round(one.mtbf.cdf(200), 2) for one in (stated, doubted)] == [0.02, 0.32]
    assert [round(one.mtbf.median()) for one in (stated, grounds.tested)] == [351, 115]
    assert round(grounds.judgements()["move"][0], 2) == -0.21

    later = pd.DataFrame(modes | {"failures": [6, 3, 1, 0], "fef": 0.0})
    view = widgets.ProjectionView(
        later, exposure=1500, prior=rw.project_growth(modes, exposure=3000)
    )
    assert round(view.belief.mtbf.median()) == 396
    assert "test-disagrees" in [caution.code for caution in view.cautions]
    press(view, "Use the model that learns")
    assert round(view.belief.mtbf.median()) == 169
    assert "about 35% as well" in said(view)
    for row in (0, 1):
        type_in(view.table, row, failures="1")
    sound = view.value.learning
    assert sound.belief.mtbf.median() == pytest.approx(sound.published.mtbf.median(), rel=0.1)


def test_stopping_early(helicopter):
    plan = rw.sequential_plan(helicopter, requirement=35, consumer_risk=0.2, max_exposure=335)
    assert round(plan.under(helicopter, requirement=35).expected_exposure) == 106
    assert max(plan.accept) > 2 * 146
    fixed = rw.assurance_plans(helicopter, **CRITERIA).table.iloc[4]
    assert round(fixed["exposure"]) == 146
    assert plan.risks.pass_probability == pytest.approx(fixed["pass_probability"], abs=0.01)
    longer = rw.sequential_plan(
        helicopter, requirement=35, consumer_risk=0.2, max_exposure=335, min_exposure=100
    )
    assert round(longer.risks.expected_exposure) in (140, 141)
    assert (plan.accept[0] < 80, plan.reject[5] > 80) == (True, True)


def test_worth(helicopter):
    def cheapest(per_exposure):
        costs = rw.Costs(per_exposure=per_exposure, fixed=1e5, false_pass=2e7, false_fail=1e7)
        return rw.cheapest_plan(helicopter, requirement=35, costs=costs)

    best, dear = cheapest(5000), cheapest(50_000)
    usual = rw.assurance_plans(helicopter, requirement=35, consumer_risk=0.2).recommended
    assert (round(best.exposure), best.allowed_failures, round(usual.exposure)) == (207, 5, 68)
    amounts = best.expected_cost, best.cost_of(usual), best.reject_untested, best.accept_untested
    assert np.round(np.divide(amounts, 1e6), 2).tolist() == [4.65, 5.07, 6.66, 6.68]
    assert np.round(best.near_cheapest, -1).tolist() == [160, 280]
    risks = helicopter.mtbf.cdf(35), best.risks.consumer_risk, dear.risks.consumer_risk
    assert np.round(risks, 2).tolist() == [0.33, 0.15, 0.29]
    assert round(dear.exposure) == 13
    assert round(dear.expected_cost / dear.reject_untested, 2) == 0.97
    assert "weak-test" in [caution.code for caution in dear.cautions]
    early = rw.sequential_plan(helicopter, requirement=35, consumer_risk=0.2, max_exposure=335)
    assert 0.95 * best.expected_cost < best.cost_of(early) < best.expected_cost


def test_wear_out():
    lives = rw.datasets.simulated_lives()
    hours, failures = lives.totals()[["exposure", "failures"]].iloc[0]
    assert (len(lives.units), failures, hours, round(hours / failures, -1)) == (20, 13, 16288, 1250)
    constant = np.exp(-np.array([400, 2000]) * failures / hours)
    assert constant.round(2).tolist() == [1 - 0.27, 0.2]
    life = rw.LifeBelief.from_lives(lives)
    assert [round(life.reliability(age).median(), 2) for age in (400, 2000)] == [0.92, 0]
    b10 = life.b_life(0.1)
    assert np.round([b10.median(), *b10.interval(0.8)]).tolist() == [444, 313, 560]
    assert (round(life.shape.median(), 1), round(b10.cdf(400), 2)) == (2.7, 0.33)

    goal = {"age": 400, "reliability": 0.9}
    plans = rw.life_plans(life, duration=400, consumer_risk=0.2, max_failures=1, **goal)
    table = plans.table
    assert (plans.recommended.units, table["units"][1], table["classical_units"][0]) == (8, 14, 16)
    assert table["pass_probability"].round(2).tolist() == [0.52, 0.67]
    four = [
        rw.life_risks(life, units=4, duration=duration, allowed_failures=0, **goal)
        for duration in (400, 800, 1200)
    ]
    assert [round(one.consumer_risk, 3) for one in four] == [0.251, 0.195, 0.33]
    assert [round(one.pass_probability, 3) for one in four[1:]] == [0.142, 0.007]
    assert life.updated(suspensions=[1200] * 4).shape.median() < life.shape.median()
    early, late = (
        life.updated(failures=[age], suspensions=[400] * 13).b_life(0.1).sf(400)
        for age in (50, 390)
    )
    assert (round(early, 2), late > 0.75) == (0.43, True)


def code_of(name):
    cells = json.loads((COURSE / f"{name}.ipynb").read_bytes())["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def test_capstone():
    """The workbooks and the requirements are made by the lines that the two pages share."""
    lesson, answer = (code_of(name).splitlines() for name in ("15-capstone", "instructor-capstone"))
    made = {}
    exec("\n".join(line for line in answer if line in lesson), made)
    months = october, november, december = [made[name] for name in ("first", "second", "third")]
    assert all(made[name].startswith("Simulated") for name in ("october", "november", "december"))
    assert (len(october.log.failures), len(october.log.units)) == (143, 5)
    assert [round(one.probability, 2) for one in months] == [0.76, 0.82, 0.72]
    assert [round(one.probability, 2) for one in october.status().values()] == [0.94, 0.77]

    before, pending, changes = october.status()["EFF"], november.status()["EFF"], november.changes()
    assert (changes.new_exposure, len(changes.new), pending.unscored) == (3818, 7, 7)
    assert (pending.failures, round(pending.probability_with_unscored, 2)) == (
        before.failures,
        0.59,
    )
    assert (changes.table["new_failures"] < 0).all()
    radio = pd.DataFrame(one.fixes().set_index("mode").loc["Radio"] for one in months)
    assert radio["status"].tolist() == ["too soon to tell", "failed", "failed"]
    assert radio["failures_after"].diff().iloc[1] == 5

    move = december.changes().table.set_index(["requirement", "figure"]).loc["EFF", "probability"]
    assert [round(100 * move[part]) for part in ("rescoring", "new_failures")] == [-18, -6]
    assert move["new_exposure"] + move["new_failures"] > 0
    worst = december.modes("EFF").iloc[0]
    assert (worst["mode"], worst["share"]) == ("Radio", pytest.approx(1 / 3))
    assert december.fixes().set_index("mode")["status"]["Alternator"] == "too soon to tell"

    dropped, same = (
        december.plan(exposure=20_000, degradation=drop)
        for drop in (rw.Degradation.uniform(0.05, 0.15), None)
    )
    chances = dropped.risk_untested, dropped.pass_probability, same.pass_probability
    assert np.round(chances, 2).tolist() == [0.5, 0.28, 0.8]
