"""Any input gives a finite, ordered answer that no unit affects, or else an InputError."""

import inspect
import math
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relwidgets as rw
from tests.api.calls import calls
from tests.support import log_uniform

ODD = [None, True, "", "x", b"1", 1j, [], [[1, 2], [3]], ["x"], {}, {"x": 1}, object(), pd.NA]
ODD += [pd.DataFrame(), np.array([1.0, 2.0]), np.zeros((0, 2)), [math.nan], (1, math.inf)]
EXTREME = [math.nan, math.inf, -math.inf, -1, 0, 1e-300, 1e-30, 1e-6, 0.5, 1 - 1e-6, 1, 2]
EXTREME += [1e12, 1e30, 1e300, 10**400]
EFFORT = {"min_ess", "max_draws", "replications", "draws", "max_failures", "threads"}
NAMES = [name.rpartition("-")[0] for name in calls()]


def check(result):
    """It can be shown, it shows no NaN, and what it believes is in order."""
    if isinstance(result, pd.DataFrame):
        if {"low", "high"} <= set(result):
            ranges = result[["low", "high"]].dropna(how="all")  # a block need not have a range
            assert (ranges["low"] <= ranges["high"]).all()
        return
    assert not re.search(r"\bnan\b", repr(result), re.IGNORECASE)
    belief = getattr(result, "belief", result)
    if isinstance(belief, rw.Belief):
        low, middle, high = belief.rate.ppf([0.1, 0.5, 0.9])
        assert 0 <= low <= middle <= high < math.inf
    elif isinstance(belief, rw.ReliabilityBelief):
        low, middle, high = belief.reliability.ppf([0.1, 0.5, 0.9])
        assert 0 <= low <= middle <= high <= 1
    for name in ("consumer_risk", "producer_risk", "pass_probability", "requirement_probability"):
        if (chance := getattr(result, name, None)) is not None:
            assert np.all((chance >= 0) & (chance <= 1))


def attempt(call, **changes):
    try:
        result = call.function(**call.arguments | changes)
    except rw.InputError as error:
        assert len(str(error).split()) > 3  # noqa: PT017 (an answer would do as well)
    else:
        check(result)


@pytest.fixture(params=range(len(NAMES)), ids=NAMES)
def place(request):
    return request.param


def test_every_function_is_called():
    public = {name for name in rw.__all__ if inspect.isfunction(getattr(rw, name))}
    assert public - set(NAMES) == {"series"}  # through a lambda, since it takes no keywords


@pytest.mark.slow
def test_each_argument_made_odd_or_extreme(place):
    call, faults = list(calls().values())[place], []
    check(call.function(**call.arguments))
    for name in call.arguments:
        for value in (*ODD, *EXTREME):
            try:
                attempt(call, **{name: value})
            except Exception as error:
                faults.append(f"{name}={value!r:.20}: {error!r:.120}")
    assert not faults, "\n".join(faults)


@settings(max_examples=12)
@given(st.data())
@pytest.mark.parametrize("name", calls())
def test_all_its_numbers_moved_at_once(name, data):
    call = calls()[name]
    factors = st.just(1) | log_uniform(0.3, 3) | log_uniform(1e-4, 1e4)
    changes = {
        key: type(value)(value * data.draw(factors, label=key))
        for key, value in call.arguments.items()
        if type(value) in (int, float) and key not in EFFORT
    }
    attempt(call, **changes)


@pytest.mark.parametrize("name", [name for name, call in calls().items() if call.answer])
@pytest.mark.parametrize("unit", [2.0**-20, 1609.344, 2.0**30])
def test_the_unit_of_exposure_changes_nothing(name, unit):
    plain, scaled = (
        call.answer(call.function(**call.arguments)) for call in (calls()[name], calls(unit)[name])
    )
    np.testing.assert_allclose(scaled, plain, rtol=1e-5)


def test_a_model_worth_too_many_failures_is_refused_before_it_is_degraded():
    prior = rw.ModePrior(intensity=0.01, beta=1e-30)
    belief = rw.project_growth(rw.datasets.wayne_vehicle_test(), exposure=8473, prior=prior).belief
    assert belief.mtbf.pdf(100.0) == pytest.approx(1 / (1e-4 * math.sqrt(2 * math.pi)), rel=0.02)
    with pytest.raises(rw.InputError, match="too many to degrade"):
        belief.degraded(rw.Degradation.max_entropy(0.1))
