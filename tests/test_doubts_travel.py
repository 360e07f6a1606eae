"""Every model that takes a log keeps its doubts, and uses or refuses its windows and lives."""

import inspect
from dataclasses import replace

import pytest

import relwidgets as rw
from tests.io.samples import lines

DOUBT = rw.Caution("doubt-event", "Column “dead” is in doubt.")
FIXES = {"mode": ["X", "Y", "Z"], "fef": [0.7, 0.6, 0.5]}
TIMES = {"X": (110, 130, 420, 700), "Y": (120, 260, 610), "Z": (150, 330, 880)}
WHICH = {"fit_variants": {"variant": "A"}}
QUICK = {"min_ess": 100}

# Each model: its call, the name in its refusals, and whether it uses windows.
MODELS = {
    "crow_amsaa": (rw.crow_amsaa, "Crow-AMSAA", True),
    "duane": (rw.duane, "Duane", False),
    "mean_cumulative": (rw.mean_cumulative, "mean cumulative function", True),
    "weibull_regression": (rw.weibull_regression, "Weibull regression", True),
    "amsaa_crow": (lambda log: rw.amsaa_crow(log, FIXES), "AMSAA-Crow", False),
    "crow_extended": (lambda log: rw.crow_extended(log, FIXES), "Crow Extended", False),
    "ampm": (lambda log: rw.ampm(log, FIXES), "AMPM", False),
    "project_growth": (lambda log: rw.project_growth(log, fixes=FIXES), "growth projection", False),
    "check_constant_rate": (
        lambda log: rw.check_constant_rate(rw.Belief.from_test(failures=5, exposure=500), log),
        "check",
        True,
    ),
    "fit_fleet": (lambda log: rw.fit_fleet(log, **QUICK), "fleet model", True),
    "compare_fleet_models": (
        lambda log: rw.compare_fleet_models(log, **QUICK),
        "fleet model",
        True,
    ),
    "fit_variants": (lambda log: rw.fit_variants(log, **QUICK), "variants", True),
    "compare_variants": (
        lambda log: rw.compare_variants(log, requirement=40, **QUICK),
        "variants",
        True,
    ),
}
SAMPLED = ("fit_fleet", "compare_fleet_models", "fit_variants", "compare_variants")
each_model = pytest.mark.parametrize(
    "name", [pytest.param(n, marks=pytest.mark.slow) if n in SAMPLED else n for n in MODELS]
)


def log_of(entry=0, shift=0):
    rows = ["variant,unit,mode,time,event,entry"]
    for place, unit in enumerate("AB"):
        rows.append(f"{unit},{unit},,{1000 + shift},end,{entry + shift}")
        for mode, times in TIMES.items():
            rows += [f"{unit},{unit},{mode},{t + 7 * place + shift},failure," for t in times]
    return rw.read_log(lines(*rows), strict=True)


def test_no_model_that_takes_a_log_is_missing():
    takers = {
        name
        for name in rw.__all__
        if inspect.isfunction(function := getattr(rw, name))
        and not name.startswith("read_")
        and any(
            "FailureLog" in str(p.annotation)
            for p in inspect.signature(function).parameters.values()
        )
    }
    assert takers == set(MODELS)


@each_model
def test_a_doubt_reaches_the_fit_its_belief_and_a_plan(name):
    results = [fit := MODELS[name][0](log_of().with_cautions(DOUBT))]
    if hasattr(fit, "belief"):
        belief = fit.belief(**WHICH.get(name, {})) if callable(fit.belief) else fit.belief
        plans = rw.assurance_plans(
            belief, requirement=40, objective=120, consumer_risk=0.2, producer_risk=0.2
        )
        results += [belief, plans]
    for result in results:
        assert result.cautions.count(DOUBT) == 1
        assert DOUBT in result.describe()


@each_model
def test_windows_are_used_or_refused_by_name(name):
    fit, title, uses_windows = MODELS[name]
    late = log_of(entry=100)
    if not uses_windows:
        with pytest.raises(rw.InputError, match=f"(?i){title}.* cannot use late entry"):
            fit(late)
    elif name not in (
        "crow_amsaa",
        "mean_cumulative",
        "weibull_regression",
        "compare_fleet_models",
    ):
        # Their rate is constant, so ages do not matter. The other models have tests of their own.
        assert fit(late).describe() == fit(log_of(entry=100, shift=-100)).describe()


@pytest.mark.parametrize("name", MODELS)
def test_censored_lives_of_repaired_units_are_refused_by_name(name):
    fit, title, _ = MODELS[name]
    log = log_of()
    log = replace(log, failures=log.failures.assign(earliest=log.failures["time"] - 5))
    with pytest.raises(rw.InputError, match=f"(?i){title}.* cannot use left-"):
        fit(log)
