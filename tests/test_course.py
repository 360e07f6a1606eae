"""What the lessons say in prose, a test a lesson. Their exercises compute their own answers."""

import numpy as np
import pytest

import relwidgets as rw
from relwidgets import widgets
from tests.support import CRITERIA, PROGRAMME, THRESHOLDS


def width(belief):
    return np.ptp(belief.mtbf.interval(0.8))


def test_demonstration():
    passing = rw.operating_characteristic(
        exposure=[[100], [150]], allowed_failures=1, mtbf=[35, 70]
    )
    assert (passing[1] < passing[0]).all()


def test_priors(earlier):
    assert width(rw.Belief.from_test(failures=70, exposure=3290)) < width(earlier) / 3
    assert 5 < rw.Belief.from_mtbf_interval(low=30, high=90, level=0.8).worth.failures < 7
    assert 335 / 8 < earlier.updated(failures=8, exposure=335).mtbf.median() < earlier.mtbf.median()
    short = earlier.updated(failures=1, exposure=20)
    assert short.mtbf.median() == pytest.approx(earlier.mtbf.median(), rel=0.1)


def test_assurance(earlier, helicopter):
    assert earlier.degraded(rw.Degradation.uniform(0.1, 0.3)).mtbf.sf(35) < helicopter.mtbf.sf(35)
    table = rw.assurance_plans(helicopter, **CRITERIA).table
    assert table["pass_probability"][0] < 0.5
    stricter = rw.assurance_plans(helicopter, **CRITERIA | {"consumer_risk": 0.1}).table
    assert (stricter["exposure"] > table["exposure"]).all()
    worse = earlier.degraded(rw.Degradation.fixed(0.5, on="rate"))
    chosen = table.loc[[1, 11], ["exposure", "allowed_failures"]].to_dict("list")
    first, longest = rw.assurance_risks(worse, **chosen, **THRESHOLDS).consumer_risk
    assert 0.325 < longest < first < 0.4


def test_analysis(helicopter):
    assert round(helicopter.updated(failures=8, exposure=335).mtbf.sf(35), 2) == 0.75
    poor = rw.analyse_test(helicopter, failures=25, exposure=335, **THRESHOLDS)
    assert poor.conflict.found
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
    assert mtbfs["CV"].median() < classical["CV"] / 4
    assert 1.05 < mtbfs["ICV"].median() / classical["ICV"] < 1.15
    assert max(mtbf.sf(1500) for mtbf in mtbfs.values()) < 0.8  # the app's "likely"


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
    plan = widgets.GrowthPlanView().value
    assert plan.goal_mtbf == rw.plan_growth(**PROGRAMME).goal_mtbf < plan.pm2.goal_mtbf


def test_fleet():
    log = rw.datasets.simulated_fleet()
    assert (log.exposure["unit"].nunique(), len(log.phases)) == (8, 3)
    fit, other = (rw.fit_fleet(log, process="weibull", seed=seed) for seed in (0, 1))
    assert fit.belief().mtbf.median() == pytest.approx(other.belief().mtbf.median(), rel=0.01)
    last = fit.mtbf().query("phase == '3'")
    assert last["median"].std() < last["classical"].std()
    assert (fit.fixes().query("phase == '3'")["helped"] < 0.1).sum() == 1
    common = rw.fit_fleet(log, process="weibull", units="common")
    assert common.dic > fit.dic
    assert common.check_counts().fits


def test_life_cycle():
    system = rw.build_system(rw.datasets.wayne_vehicle_blocks()[:10])
    blocks = system.blocks.set_index("block")
    assert blocks["share"].drop("Mission equipment").idxmax() == "Hull"
    assert blocks["variance_share"]["Mission equipment"] > 0.95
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
