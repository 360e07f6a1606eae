"""Inputs and helpers that many tests share."""

import numpy as np
from hypothesis import strategies as st

import relwidgets as rw

THRESHOLDS = {"requirement": 35, "objective": 70}
CRITERIA = {**THRESHOLDS, "consumer_risk": 0.2, "producer_risk": 0.3}


def rebuilt(code):
    """The value of the last line of generated code."""
    *steps, last = code.splitlines()
    names = {"rw": rw}
    exec("\n".join(steps), names)
    return eval(last, names)


def log_uniform(low, high):
    return st.floats(np.log(low), np.log(high)).map(lambda x: float(np.exp(x)))


conventions = st.sampled_from(["mtbf", "rate"])
changes = st.floats(-0.9, 0.9).map(lambda d: round(d, 3))
degradations = st.one_of(
    st.builds(rw.Degradation.fixed, changes, on=conventions),
    st.builds(
        lambda ends, on: rw.Degradation.uniform(*sorted(ends), on=on),
        st.tuples(changes, changes),
        conventions,
    ),
    st.builds(
        rw.Degradation.beta,
        log_uniform(0.5, 60),
        log_uniform(0.7, 60),
        on=conventions,
        improvement=st.booleans(),
    ),
    st.builds(rw.Degradation.max_entropy, changes.filter(lambda d: abs(d) > 0.02), on=conventions),
)
