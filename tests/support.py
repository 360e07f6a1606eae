"""Inputs and helpers that many tests share."""

import ast
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.core.kernels import cache

DATA = Path(__file__).parents[2] / "shared" / "data"  # other people's files, not ours to ship
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")
THRESHOLDS = {"requirement": 35, "objective": 70}
CRITERIA = {**THRESHOLDS, "consumer_risk": 0.2, "producer_risk": 0.3}
# Wayne (2013), sections 5.4 and 7.2
PROGRAMME = {
    "initial_mtbf": 180,
    "requirement": 220,
    "fef": 0.7,
    "management_strategy": 0.95,
    "degradation": rw.Degradation.max_entropy(0.2),
    "phases": [1000, 1500, 1000, 1500, 1000, 1500],
    "ot_exposure": 2000,
    "consumer_risk": 0.2,
    "producer_risk": 0.3,
}
VEHICLE_PRIOR = rw.ModePrior(intensity=0.01904, beta=0.00442)

# Two small logs, which join into one of two units and two phases.
SMALL = "unit,phase,mode,time,event\nA,1,x,10,failure\nA,1,x,35,failure\nA,1,,100,end\n"
SECOND = "B,1,x,20,failure\nB,1,y,70,failure\nB,1,,80,end\nA,2,x,30,failure\nA,2,,200,end\n"


def rebuilt(code):
    """The value of the last line of generated code."""
    *steps, last = ast.parse(code).body
    names = {"rw": rw}
    exec(compile(ast.Module(steps, []), "generated", "exec"), names)
    return eval(compile(ast.Expression(last.value), "generated", "eval"), names)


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


def copy_compiled(folder, less):
    """Give a new cache this checkout's compiled kernels, less those of some modules.

    Compiling every kernel takes over a minute, and `make warm` has already shown that it works.
    """
    folder.mkdir(parents=True, exist_ok=True)
    for file in Path(cache.__file__).with_name("__pycache__").glob("*.nb[ic]"):
        if file.name.partition(".")[0] not in less:
            shutil.copy(file, folder)
