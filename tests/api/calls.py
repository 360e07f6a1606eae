"""A sound call of every public function, with all exposures multiplied by `u`."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import relwidgets as rw
from tests.core.growth.simulation import log_of


class Call(NamedTuple):
    function: Any
    arguments: dict
    answer: Any = None  # from the result, figures that must not depend on the unit


@cache
def calls(u=1.0):
    def mtbfs(belief):
        return np.array([belief.mtbf.median(), *belief.mtbf.interval(0.8)]) / u

    def of(name):
        return lambda result: getattr(result, name) / u

    def lengths(plans):
        return plans.table["exposure"] / u

    def believed(result):
        return mtbfs(result.belief)

    earlier = rw.Belief.from_test(failures=7, exposure=329 * u)
    change = rw.Degradation.uniform(0.1, 0.3)
    prior, shots = earlier.degraded(change), rw.ReliabilityBelief.beta(40, 4)
    plan = rw.Plan(exposure=146 * u, allowed_failures=4)
    lines = {"accept": [50 * u, 90 * u, 130 * u], "reject": [0, 0, 40 * u]}
    stops = rw.SequentialPlan(**lines)
    ends = {"requirement": 35 * u, "objective": 70 * u}
    risks = {"consumer_risk": 0.2, "producer_risk": 0.3}
    stakes = {"per_exposure": 5e3 / u, "fixed": 1e5, "false_pass": 2e7, "false_fail": 1e7}
    seen = {"failures": 3, "exposure": 100 * u}
    own = [[5, 30, 90, 400], [12, 200, 610], [45, 700], [150, 330], [260], [820]]
    log = log_of("abcdef", [np.multiply(times, u) for times in own], 1000 * u)
    times, fixes = log.failures["time"].tolist(), {"mode": list("abc"), "fef": [0.7, 0.5, 0.8]}
    modes = pd.DataFrame(fixes | {"failures": [4, 3, 1]})
    population = rw.ModePrior(intensity=0.01 / u, beta=0.002 / u)
    growth = rw.project_growth(log, fixes=fixes)
    totals = rw.datasets.stryker_totals()
    totals["exposure"] *= u
    quick = {"seed": 0, "min_ess": 100, "max_draws": 4000}
    fleet, variants = rw.fit_fleet(log, rare=0, **quick), rw.fit_variants(totals, **quick)
    programme = {"initial_mtbf": 180 * u, "requirement": 220 * u, "fef": 0.7, **risks}
    programme |= {"management_strategy": 0.95, "degradation": change, "ot_exposure": 2000 * u}
    programme |= {"phases": [3000 * u, 4500 * u], "fix_lag": 0}
    curve = rw.plan_growth(**programme)
    blocks = {
        "block": ["a", "b"],
        "evidence": [f"6 failures in {900 * u}", f"MTBF {200 * u} to {900 * u}"],
    }
    past = {
        "dt_failures": [20],
        "dt_exposure": [40 * u],
        "ot_failures": [9],
        "ot_exposure": [9 * u],
    }
    decision = {"belief": prior, "requirement": 20 * u, "consumer_risk": 0.2, "doubt": 0.01}
    timed = {"times": times, "end": 1000 * u}

    sources = {
        "experts": [rw.Expert(name="A", belief=earlier), rw.Expert(name="B", belief=prior)],
        "tests": [rw.EarlierTest(name="DT", **seen, weight=0.5)],
    }
    evidence = rw.combine_evidence(**sources)

    def life(generator, draws):
        return generator.uniform(1e5, 3e5, draws)

    lives = {"failures": [410 * u, 560 * u, 720 * u, 890 * u], "suspensions": [900 * u] * 4}
    worn, b10 = rw.LifeBelief.from_lives(**lives), {"age": 400 * u, "reliability": 0.9}
    sized = {"units": 9, "duration": 600 * u, "allowed_failures": 1}

    def b_lives(belief):
        return belief.b_life(0.1).ppf([0.1, 0.5, 0.9]) / u

    B, D, R = rw.Belief, rw.Degradation, rw.ReliabilityBelief
    found = [
        Call(B.gamma, {"shape": 3, "rate": 100 * u}, mtbfs),
        Call(B.from_test, {**seen, "weight": 0.5}, mtbfs),
        Call(B.from_units, {"failures": [1, 2, 9], "exposure": [500 * u] * 3}, mtbfs),
        Call(B.from_draws, {"mtbf": u * np.geomspace(20, 90, 200)}, mtbfs),
        Call(B.from_units(failures=[1, 9], exposure=[u, u]).on_units, {"units": 3}),
        Call(D.from_programmes, {"table": past}, lambda change: change.mean),
        Call(rw.tipping_point, decision, float),
        Call(rw.rests_on, decision, lambda r: r.judgements()["move"]),
        Call(
            rw.project_growth,
            {"modes": modes, "exposure": 500 * u, "prior": growth, "model": "learning"},
            believed,
        ),
        Call(rw.project_one_shot, {"modes": modes, "trials": 50, "model": "learning"}),
        Call(rw.build_system, {"blocks": blocks, "integration": True}, believed),
        Call(B.from_mtbf_interval, {"low": 30 * u, "high": 90 * u, "level": 0.8}, mtbfs),
        Call(B.from_mtbf_quantiles, {"quantiles": {0.1: 9 * u, 0.5: 20 * u, 0.8: 45 * u}}, mtbfs),
        Call(
            B.from_roulette,
            {"chips": {(0, 9 * u): 1, (9 * u, 20 * u): 5, (20 * u, 45 * u): 3}},
            mtbfs,
        ),
        Call(R.from_roulette, {"chips": {(0.7, 0.8): 1, (0.8, 0.9): 5, (0.9, 1): 3}}),
        Call(R.from_quantiles, {"quantiles": {0.25: 0.85, 0.5: 0.9, 0.75: 0.94}}),
        Call(R.pool, {"beliefs": [shots, R.beta(9, 2)], "weights": [1, 2]}),
        Call(rw.EarlierTest, {"name": "DT", **seen, "weight": 0.5, "change": change}),
        Call(rw.Expert, {"name": "A", "belief": earlier, "weight": 2.0, "highest": 200.0}),
        Call(rw.combine_evidence, sources, believed),
        Call(
            rw.expected_failures,
            {"belief": prior, "exposure": 500 * u, "level": 0.8},
            lambda r: r.high,
        ),
        Call(
            rw.plans_by_source,
            {
                "evidence": evidence,
                "plans": rw.assurance_plans(evidence.belief, **ends, **risks),
                "plan": plan,
            },
            lengths,
        ),
        Call(
            rw.expert_support,
            {"evidence": evidence, **seen, "degradation": change},
            lambda result: result.table["weight_after"],
        ),
        Call(B.pool, {"beliefs": [earlier, prior], "weights": [1, 2]}, mtbfs),
        Call(prior.degraded, {"degradation": change}, mtbfs),
        Call(prior.updated, {**seen, "weight": 1}, mtbfs),
        Call(prior.discounted, {"weight": 0.5}, mtbfs),
        Call(D.fixed, {"d": 0.2, "on": "rate"}),
        Call(D.uniform, {"low": 0.1, "high": 0.3, "on": "mtbf"}),
        Call(D.beta, {"a": 2, "b": 5, "on": "mtbf", "improvement": False}),
        Call(D.scaled_beta, {"a": 2, "b": 5, "low": 0.1, "high": 0.3}),
        Call(D.max_entropy, {"mean": 0.2}),
        Call(R.beta, {"a": 9, "b": 1}),
        Call(R.from_test, {"failures": 1, "trials": 20, "weight": 1}),
        Call(R.from_interval, {"low": 0.8, "high": 0.95, "level": 0.9}),
        Call(shots.updated, {"failures": 1, "trials": 20, "weight": 1}),
        Call(shots.degraded, {"degradation": change}),
        *(
            Call(getattr(one, name), {argument: 0.4})
            for one in (prior.mtbf, shots.reliability)
            for name, argument in (
                ("cdf", "x"),
                ("pdf", "x"),
                ("ppf", "q"),
                ("interval", "confidence"),
            )
        ),
        *(Call(one.rvs, {"size": 3, "random_state": 0}) for one in (prior.mtbf, shots.reliability)),
        Call(rw.Plan, {"exposure": 100 * u, "allowed_failures": 1}),
        Call(rw.ModePrior, {"intensity": 0.01 / u, "beta": 0.002 / u}),
        Call(rw.OneShotPrior, {"reliability": 0.8, "strength": 10}),
        Call(rw.FleetPriors, {"a": (1, 1), "spread": 1, "shape_median": 1, "fix": (3, 3)}),
        Call(rw.VariantPriors, {"b": (1, 1), "shape_spread": 1, "shift_spread": 1}),
        Call(
            rw.assurance_plans,
            {"belief": prior, **ends, **risks, "max_failures": 3, "max_exposure": 900 * u},
            lengths,
        ),
        Call(
            rw.assurance_plans,
            {"belief": shots, "requirement": 0.88, "objective": 0.95, **risks, "max_failures": 2},
        ),
        Call(
            rw.assurance_risks,
            {"belief": prior, **vars(plan), **ends},
            lambda r: [r.consumer_risk, r.producer_risk],
        ),
        Call(rw.analyse_test, {"prior": prior, **seen, **ends, "level": 0.8}, believed),
        Call(
            rw.analyse_test,
            {"prior": shots, "failures": 1, "exposure": 20, "requirement": 0.88, "objective": 0.95},
        ),
        Call(rw.prior_conflict, {"prior": prior, **seen}, lambda r: r.found),
        Call(rw.track_test, {"belief": prior, "plan": plan, **seen}, lambda r: r.pass_probability),
        Call(
            rw.pass_mark,
            {"belief": prior, "exposure": 500 * u, "requirement": 35 * u, "consumer_risk": 0.2},
            lambda r: r.consumer_risk,
        ),
        Call(
            rw.assurance_plans,
            {
                "belief": prior,
                "requirement": 35 * u,
                "consumer_risk": 0.2,
                "max_failures": 1,
                "doubt": 0.1,
                "risk": "worst",
                "step": 5 * u,
                "units": 2,
                "mission": 4 * u,
            },
            lengths,
        ),
        Call(
            rw.pass_mark,
            {
                "belief": shots,
                "exposure": 40,
                "requirement": 0.88,
                "consumer_risk": 0.2,
                "doubt": 0.1,
            },
        ),
        Call(rw.Costs, {**stakes, "currency": "euros"}),
        Call(
            rw.cheapest_plan,
            {
                "belief": prior,
                **ends,
                "costs": rw.Costs(**stakes),
                "max_exposure": 400 * u,
                "doubt": 0.05,
                "step": 5 * u,
                "units": 2,
                "mission": 4 * u,
            },
            lambda r: [r.exposure / u, r.expected_cost],
        ),
        Call(
            rw.cheapest_plan,
            {
                "belief": shots,
                "requirement": 0.9,
                "costs": rw.Costs(per_exposure=1, false_pass=500, false_fail=300),
            },
        ),
        Call(rw.mission_mtbf, {"reliability": 0.9, "mission": 100 * u}, lambda mtbf: mtbf / u),
        Call(prior.mission, {"length": 4 * u}, lambda r: [r.mean(), r.median()]),
        Call(plan.rounded, {"step": 20 * u, "units": 3}, of("exposure")),
        Call(shots.discounted, {"weight": 0.5}),
        Call(
            rw.sequential_plan,
            {
                "belief": prior,
                **ends,
                "consumer_risk": 0.2,
                "max_exposure": 300 * u,
                "futility": 0.05,
                "min_exposure": 20 * u,
                "doubt": 0.05,
            },
            lambda r: np.array([*r.accept, *r.reject, r.risks.expected_exposure]) / u,
        ),
        Call(
            rw.sequential_plan,
            {"belief": shots, "requirement": 0.88, "consumer_risk": 0.2, "max_exposure": 50},
        ),
        Call(
            rw.classical_sequential_plan,
            {**ends, **risks, "adjust": True, "one_shot": False},
            lambda r: r.accept / u,
        ),
        Call(rw.SequentialPlan, {**lines, "one_shot": False}),
        Call(stops.at, {"mtbf": 50 * u, "reliability": None}, of("exposure_sd")),
        Call(stops.under, {"belief": prior, **ends, "doubt": 0.1}, lambda r: r.producer_risk),
        Call(
            rw.track_sequential,
            {"belief": prior, "plan": stops, "failure_times": [30 * u], "exposure": 60 * u},
            lambda r: r.pass_probability,
        ),
        Call(
            rw.compare_plans,
            {"belief": prior, "plans": {"a": plan, "b": stops}, "requirement": 35 * u, "doubt": 0},
            lambda r: r.table["worst_risk"],
        ),
        Call(rw.read_blocks, {"source": "block,failures,exposure\na,2,50\n"}),
        Call(rw.pass_band, {"pass_probability": 0.6}),
        Call(
            rw.plan_sensitivity,
            {
                "earlier": earlier,
                "degradation": change,
                "plan": plan,
                **ends,
                "consumer_risk": 0.2,
                "degradations": [0.1],
                "weights": [0.5],
            },
            lambda r: r.by_weight["exposure"] / u,
        ),
        Call(rw.demonstration_plans, {**ends, **risks, "max_failures": 5}, lengths),
        Call(rw.operating_characteristic, {**vars(plan), "mtbf": 50 * u}, float),
        Call(rw.classical_mtbf, {**seen, "level": 0.8}, of("lower_bound")),
        Call(rw.classical_reliability, {"failures": 1, "trials": 20, "level": 0.8}),
        Call(
            rw.pass_fail_plans, {"requirement": 0.8, "objective": 0.95, **risks, "max_failures": 3}
        ),
        Call(
            rw.project_growth,
            {"modes": modes, "exposure": 1000 * u, "prior": "bayes", "future_fef": 0.7},
            believed,
        ),
        Call(
            rw.project_growth,
            {"modes": log, "fixes": fixes, "prior": population, "phase": "1", "unit_fixes": None},
            believed,
        ),
        Call(
            growth.fef_needed,
            {"target": 120 * u, "modes": "all", "probability": 0.5},
            lambda r: r.fef,
        ),
        Call(growth.new_modes, {"exposure": 500 * u, "level": 0.9}, lambda r: r["expected"]),
        Call(growth.ranked_fixes, {"fef": 0.7}, lambda r: r["gain"] / u),
        Call(growth.steps, {"level": 0.8}, lambda r: r["mtbf"] / u),
        Call(growth.gap_check, {"seed": 0}, lambda r: r.exceeding),
        Call(
            rw.compare_growth, {"projection": growth, "level": 0.8}, lambda r: r.table["mtbf"] / u
        ),
        Call(rw.check_constant_rate, {"prior": prior, **timed, "seed": 0}, lambda r: r.exceeding),
        Call(rw.crow_amsaa, {**timed, "level": 0.8, "failures": None}, of("mtbf")),
        Call(rw.duane, timed, of("mtbf")),
        Call(
            rw.mean_cumulative,
            {**timed, "level": 0.8, "variance": "auto"},
            lambda r: r.table["high"],
        ),
        *(
            Call(model, {"log": log, "fixes": fixes, "phase": None}, of("projected_mtbf"))
            for model in (rw.ampm, rw.amsaa_crow, rw.crow_extended)
        ),
        Call(
            rw.plan_growth,
            programme | {"approximation": "exact", "beta": None, "achieved": (), "restart": False},
            of("goal_mtbf"),
        ),
        Call(curve.curve, {"exposure": 900 * u, "level": 0.8}, lambda r: r["mtbf"] / u),
        Call(curve.metrics, {"exposure": 900 * u, "level": 0.8}, lambda r: r["modes"]),
        Call(
            rw.fit_fleet,
            {
                "log": log,
                "process": "weibull",
                "units": "related",
                "fixes": "free",
                "priors": "default",
                "rare": 5,
                **quick,
                "threads": 1,
                "progress": None,
            },
            lambda r: mtbfs(r.belief()),
        ),
        Call(rw.compare_fleet_models, {"log": log, **quick}),
        Call(
            fleet.belief, {"unit": None, "phase": None, "horizon": 100 * u, "test_units": 2}, mtbfs
        ),
        Call(fleet.mtbf, {"horizon": 100 * u, "level": 0.8}, lambda r: r["median"] / u),
        Call(fleet.check_gaps, {"under": 50 * u}),
        Call(
            rw.fit_variants,
            {
                "source": totals,
                "distribution": "exponential",
                "method": "bayes",
                "shape": None,
                "priors": "default",
                **quick,
            },
            lambda r: mtbfs(r.belief(variant="CV")),
        ),
        Call(
            rw.compare_variants,
            {"source": totals, "requirement": 1000 * u, "phase": "OT", "level": 0.9, **quick},
        ),
        Call(variants.belief, {"variant": "CV", "phase": "OT"}, mtbfs),
        Call(variants.shift, {"level": 0.9}),
        Call(
            rw.weibull_regression,
            {
                "times": times,
                "failed": [1] * 12 + [0],
                "counts": None,
                "covariates": None,
                "shape": None,
            },
            lambda r: r.shape,
        ),
        Call(rw.rate_range, {"low": 0.001 / u, "high": 0.01 / u, "mean": 0.004 / u}, mtbfs),
        Call(rw.covered, {"belief": earlier, "low": 0.5, "high": 0.9}, mtbfs),
        Call(rw.k_of_n, {"belief": earlier, "k": 2, "n": 4, "mission": 10 * u}, mtbfs),
        Call(rw.from_life, {"life": life, "cycles": 50 / u, "draws": 2000, "seed": 0}, mtbfs),
        Call(
            rw.stress_life,
            {
                "stress": 400,
                "coefficient": (1800, 2200),
                "exponent": (-0.12, -0.1),
                "cycles": 100 / u,
                "shares": 1,
                "rule": "miner",
                "draws": 2000,
            },
            mtbfs,
        ),
        Call(lambda first: rw.series(first, prior), {"first": earlier}, mtbfs),
        Call(
            rw.build_system,
            {"blocks": blocks, "mission": 10 * u, "beliefs": None, "seed": 0},
            believed,
        ),
        Call(
            rw.project_one_shot,
            {"modes": modes, "trials": 50, "prior": rw.OneShotPrior(reliability=0.8, strength=10)},
        ),
        Call(
            rw.simulate_plan,
            {"belief": prior, "plan": plan, **ends, "truth": None, "replications": 500, "seed": 0},
            lambda r: r.table["realised"],
        ),
        Call(
            rw.simulate_programmes,
            {
                "population": population,
                "exposure": 1000 * u,
                "modes": 50,
                "fef": 0.7,
                "fef_sd": 0.1,
                "management_strategy": 1,
                "fixed_during": 0.5,
                "degradation": change,
                "ot_exposure": 100 * u,
                "estimators": None,
                "assumed_prior": None,
                "level": 0.8,
                "point": "median",
                "replications": 2,
                "executor": None,
                "progress": False,
            },
            lambda r: r.table["relative_error"],
        ),
        Call(rw.LifeBelief.from_lives, {"log": None, **lives, "shape": None}, b_lives),
        Call(
            rw.LifeBelief.from_judgement,
            {"shape": (1.5, 3), "life": (300 * u, 900 * u), "fraction": 0.1},
            b_lives,
        ),
        Call(worn.b_life, {"fraction": 0.1}),
        Call(worn.reliability, {"age": 400 * u}, lambda r: r.median()),
        Call(rw.life_risks, {"life": worn, **b10, **sized, "doubt": 0.1}, lambda r: r.worst_risk),
        Call(
            rw.life_plans,
            {"life": worn, **b10, "consumer_risk": 0.2, "duration": 600 * u, "max_failures": 1}
            | {"max_units": 50, "max_exposure": 3e4 * u, "classical_shape": 2.0},
            lambda r: r.table["consumer_risk"],
        ),
        Call(
            rw.classical_life_plan,
            {**b10, "consumer_risk": 0.2, "shape": 2.0, "units": 9, "allowed_failures": 1},
            of("duration"),
        ),
        Call(
            rw.analyse_life_test,
            {"life": worn, **b10, "consumer_risk": 0.2, "failures": [450 * u]}
            | {"suspensions": [500 * u] * 7, "plan": rw.LifePlan(**sized), "doubt": 0.1},
            lambda r: [r.requirement_probability, r.pass_probability],
        ),
        Call(
            rw.read_log,
            {"source": "time,event\n5,failure\n9,end\n"}
            | dict.fromkeys(
                [
                    "unit",
                    "time",
                    "end",
                    "times",
                    "gaps_from",
                    "censored",
                    "severities",
                    "exposure",
                    "exposure_sheet",
                    "sheet",
                    "decimal",
                    "encoding",
                    "separator",
                    *("reading", "row", "keep", "phases", "spellings", "survivors", "down"),
                    *("exposure_columns", "observed", "date_order"),
                ]
            ),
        ),
        Call(rw.read_programme, {"source": rw.datasets.simulated_programme(months=2), "id": None}),
        Call(
            rw.availability,
            {
                "failures": 4,
                "uptime": 900 * u,
                "downtimes": [2 * u, 5 * u, 30 * u],
                "model": "lognormal",
            },
            lambda r: r.ppf([0.1, 0.9]),
        ),
        Call(rw.readings, {"source": "time\n5\n9\n", "row": None, "keep": None}),
        Call(rw.Reading.from_dict, {"data": {"row": "life", "columns": {"time": "hours"}}}),
        Call(
            rw.read_totals, {"source": "exposure,failures\n90,2\n", "variant": None, "sheet": None}
        ),
        Call(
            rw.read_modes, {"source": "mode,failures,fef\na,2,0.5\n", "fef": None, "percent": None}
        ),
    ]
    return {f"{call.function.__qualname__}-{place}": call for place, call in enumerate(found)}
