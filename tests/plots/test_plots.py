import numpy as np
import pytest
from bokeh.embed import file_html
from scipy import stats

import relwidgets as rw
from relwidgets import datasets, plots
from tests.support import CRITERIA, PROGRAMME, THRESHOLDS

PLAN = rw.Plan(exposure=335, allowed_failures=11)


def data(figure, name):
    return figure.select_one({"name": name}).data


def test_belief_shades_its_interval(earlier):
    figure = plots.plot_belief(earlier, requirement=35, level=0.9)
    expected = stats.invgamma(7.001, scale=329)
    assert data(figure, "interval")["x"][[0, -1]] == pytest.approx(expected.interval(0.9))
    density = expected.pdf(data(figure, "after")["x"])
    np.testing.assert_allclose(data(figure, "after")["y"], density / density.max(), atol=1e-12)


def test_a_narrow_belief_is_drawn_whole_on_a_wide_axis():
    figure = plots.plot_belief(rw.Belief.gamma(shape=1e6, rate=4e7), objective=7000)
    assert (data(figure, "after")["y"] > 0.5).sum() > 20


def test_map_cells_and_feasible_region(helicopter):
    plans = rw.assurance_plans(helicopter, **{**CRITERIA, "producer_risk": 0.02})
    figure = plots.plot_plans(plans, chosen=PLAN, colour_by="consumer_risk")
    cells = {name: values[0] for name, values in data(figure, "cells").items()}
    at = (cells["exposure"] == 335) & (cells["allowed"] == 11)
    assert cells["image"][at] == pytest.approx(20.24, abs=5e-3)  # computed separately

    feasible = (cells["consumer_risk"] <= 20) & (cells["producer_risk"] <= 2)
    assert 0 < feasible.mean() < 1
    np.testing.assert_array_equal(np.isnan(cells["feasible"]), ~feasible)


def test_plots_need_no_objective_and_never_say_mtbf_of_a_one_shot_system():
    earlier, change = (
        rw.ReliabilityBelief.from_test(failures=2, trials=20),
        rw.Degradation.fixed(0.1),
    )
    belief, plan = earlier.degraded(change), rw.Plan(exposure=12, allowed_failures=1)
    limits = {"requirement": 0.85, "consumer_risk": 0.2}
    progress = plots.plot_progress(rw.track_test(belief, plan, failures=0, exposure=4))
    figures = [
        progress,
        plots.plot_plans(rw.assurance_plans(belief, **limits, max_failures=2)),
        plots.plot_sensitivity(rw.plan_sensitivity(earlier, change, plan, **limits, weights=1)),
        plots.plot_operating_characteristic(plan, requirement=0.85, one_shot=True),
        plots.plot_intervals(
            {"a": rw.analyse_test(belief, failures=1, exposure=9, requirement=0.85)}
        ),
    ]
    for figure in figures:
        assert "MTBF" not in figure.title.text + figure.xaxis[0].axis_label
    assert data(progress, "same")["x"].tolist() == list(range(4, 13))
    assert np.isnan(data(progress, "more")["y"]).tolist() == [True] + [False] * 8


def test_an_endless_interval_gets_an_arrow(helicopter):
    analysis = rw.analyse_test(helicopter, failures=0, exposure=43, **THRESHOLDS)
    figure = plots.plot_intervals({"Clean run": analysis})
    assert data(figure, "classical")["cut"][0] < figure.x_range.end
    assert data(figure, "bayesian")["high"][0] == analysis.interval[1]


def test_every_plot_makes_a_page_and_keeps_users_text_as_text(earlier, helicopter):
    unit = {"exposure_unit": r"$$x$$ \(y\)"}
    varied = rw.plan_sensitivity(
        earlier, rw.Degradation.none(), PLAN, **THRESHOLDS, consumer_risk=0.2
    )
    analysis = rw.analyse_test(helicopter, failures=8, exposure=335, **THRESHOLDS)
    log, modes = datasets.simulated_growth_test()
    growth, curve = rw.project_growth(log, fixes=modes), rw.plan_growth(**PROGRAMME)
    shares = plots.plot_mode_shares(
        rw.project_growth(modes[:1].assign(mode="$$x$$"), exposure=2800)
    )
    judged = rw.Belief.from_mtbf_quantiles({0.25: 30, 0.75: 60})
    evidence = rw.combine_evidence(experts=[rw.Expert(name="$$x$$", belief=judged)])
    early = rw.sequential_plan(helicopter, requirement=35, consumer_risk=0.2, max_exposure=335)
    costs = rw.Costs(per_exposure=10, false_pass=1e5, false_fail=2e4)
    figures = [
        plots.plot_costs(rw.cheapest_plan(helicopter, requirement=35, costs=costs), **unit),
        plots.plot_life(rw.LifeBelief.from_lives(failures=[4, 6, 9]), **unit),
        plots.plot_sources(evidence, **unit),
        plots.plot_experts(evidence, **unit),
        plots.plot_sequential(early, **unit),
        plots.plot_growth_steps(growth, **unit),
        plots.plot_new_modes(growth, exposure=500, **unit),
        plots.plot_discovery(growth.discovery_check, **unit),
        plots.plot_duane(rw.duane(log), crow=rw.crow_amsaa(log), **unit),
        plots.plot_mean_cumulative(rw.mean_cumulative(log), **unit),
        plots.plot_growth_plan(curve, **unit),
        plots.plot_growth_metric(curve, "surfaced", **unit),
        plots.plot_belief(helicopter, before=earlier, **unit),
        plots.plot_plans(rw.assurance_plans(helicopter, **CRITERIA), **unit),
        plots.plot_operating_characteristic(PLAN, **THRESHOLDS, **unit),
        plots.plot_sensitivity(varied, by="weight", **unit),
        plots.plot_progress(rw.track_test(helicopter, PLAN, failures=1, exposure=9), **unit),
        plots.plot_timeline(rw.read_log("unit,mode,time\n$$x$$,a,1\n"), **unit),
        plots.plot_intervals({"$$x$$": analysis}, **unit),
    ]
    fleet = rw.read_log("unit,phase,mode,time\n$$x$$,1,$$x$$,1\n$$x$$,$$x$$,$$x$$,2\n")
    fit = rw.fit_fleet(fleet, process="weibull")
    family = rw.read_log("variant,unit,time\n$$x$$,A,1\n$$x$$,A,3\n", times="cumulative")
    system = rw.build_system({"block": ["$$x$$"], "evidence": ["3 in 50"]})
    labelled = [
        shares,
        plots.plot_fleet_mtbf(fit, **unit),
        plots.plot_shapes(fit),
        plots.plot_blocks(system),
        plots.plot_block_shares(system),
        plots.plot_stages({"$$x$$": earlier}, classical=analysis.classical, **unit),
        plots.plot_variants(rw.compare_variants(family, requirement=5), **unit),
        plots.plot_weibull(rw.fit_variants(family, method="regression")),
        plots.plot_fixes(fit),
        plots.plot_pareto(fit),
        plots.plot_predictive(fit.check_gaps(under=1), **unit),
    ]
    assert len(figures + labelled) == len(plots.__all__)
    assert not any("$$x" in file_html(figure) for figure in labelled)
    for figure in figures:
        assert "$$x" not in file_html(figure)
        assert any("$x$" in (axis.axis_label or "").replace("\u200b", "") for axis in figure.axis)


def test_growth_plots_draw_the_figures_of_their_results():
    log, modes = datasets.simulated_growth_test()
    growth, crow = rw.project_growth(log, fixes=modes), rw.crow_amsaa(log)
    assert data(plots.plot_mode_shares(growth), "shares")["after"].sum() == pytest.approx(100)
    steps = data(plots.plot_growth_steps(growth), "band")
    assert steps["x"][:5].tolist() == [0, 1200, 1200, 2800, 2800]
    assert steps["y"][-1] == pytest.approx(growth.belief.mtbf.median())
    duane = plots.plot_duane(rw.duane(log), crow=crow)
    ends = [data(duane, name)["y"][-1] for name in ("cumulative", "instantaneous")]
    assert ends == pytest.approx([crow.cumulative_mtbf, crow.mtbf])

    done = [rw.Belief.from_test(failures=6, exposure=1000)]
    plan = plots.plot_growth_plan(rw.plan_growth(**PROGRAMME, achieved=done))
    ends = [data(plan, name)["y"][-1] for name in ("curve", "steps", "pm2", "pm2_operational")]
    assert ends == pytest.approx([348.7, 348.7, 462.0, 369.6], abs=0.05)
    assert (data(plan, "done")["x"][0], data(plan, "done")["y"][0]) == (500, done[0].mtbf.median())


@pytest.mark.parametrize(
    "draw",
    [
        lambda belief: plots.plot_plans(belief),
        lambda belief: plots.plot_plans(rw.assurance_plans(belief, **CRITERIA), colour_by="risk"),
        lambda belief: plots.plot_belief(belief, level=80),
        lambda _: plots.plot_intervals({}),
    ],
)
def test_refusals(helicopter, draw):
    with pytest.raises(rw.InputError):
        draw(helicopter)
