"""Sequential plans, beside SurPyval on a classical one."""

import numpy as np
from surpyval.test_planning import sequential_mtbf_test

import relwidgets as rw

from .planning import belief
from .report import machine, median_ms, show

MTBFS = np.array([100.0, 200.0])


def helicopter(max_exposure=335):
    limits = {"requirement": 35, "objective": 70, "consumer_risk": 0.2}
    return rw.sequential_plan(belief(), **limits, max_exposure=max_exposure).risks


def classical():
    """The lines, both true risks and both mean lengths."""
    risks = {"consumer_risk": 0.1, "producer_risk": 0.1}
    plan = rw.classical_sequential_plan(requirement=100, objective=200, **risks)
    return np.array(
        [plan.consumer_risk, plan.producer_risk, *plan.at(mtbf=MTBFS).expected_exposure]
    )


def surpyval():
    test = sequential_mtbf_test(100.0, 200.0, alpha_ci=0.1, producer_risk=0.1)
    return np.array([test.consumer_risk, test.producer_risk, *test.expected_test_time(MTBFS)])


def main():
    machine()
    show(
        "helicopter's sequential plan with its risks", median_ms(helicopter, 100), "ms", at_most=10
    )
    show("  with 500 failures", median_ms(lambda: helicopter(18_200), 1), "ms")
    ours, theirs = median_ms(classical, 100), median_ms(surpyval, 10)
    show("classical plan with its risks and mean lengths", ours, "ms")
    show("  by SurPyval", theirs, "ms")
    show("  ratio", theirs / ours, "times")
    show("  largest relative difference", abs(classical() / surpyval() - 1).max() * 1e9, "in 1e9")


if __name__ == "__main__":
    main()
