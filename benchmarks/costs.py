"""The cheapest plan, for each form that a belief can take."""

import relwidgets as rw

from .planning import belief
from .report import machine, median_ms, show

COSTS = rw.Costs(per_exposure=5e3, fixed=1e5, false_pass=2e7, false_fail=1e7)


def cases():
    """Each case makes its belief afresh, apart from a fit, so that nothing is cached."""
    fit = rw.fit_variants(rw.datasets.stryker_totals(), seed=0)

    def drawn():
        return fit.belief(variant=fit.variants[0])

    median = drawn().mtbf.median()
    by_mile = rw.Costs(per_exposure=1e5 / median, fixed=1e5, false_pass=2e7, false_fail=1e7)
    by_trial = rw.Costs(per_exposure=2e4, fixed=1e5, false_pass=2e7, false_fail=1e7)
    cheap = rw.Costs(per_exposure=50, false_pass=2e7, false_fail=1e7)

    def shots():
        return rw.ReliabilityBelief.from_test(failures=2, trials=30)

    entropy = rw.Degradation.max_entropy(0.2)
    return {
        "the helicopter": (belief, {"requirement": 35, "costs": COSTS}),
        "with doubt": (belief, {"requirement": 35, "costs": COSTS, "doubt": 0.1}),
        "maximum entropy": (
            lambda: belief(degradation=entropy),
            {"requirement": 35, "costs": COSTS},
        ),
        "hours at a hundredth of the price": (belief, {"requirement": 35, "costs": cheap}),
        "pass/fail": (shots, {"requirement": 0.9, "costs": by_trial}),
        "4,000 draws": (drawn, {"requirement": median, "costs": by_mile}),
    }


def main():
    machine()
    for name, (make, given) in cases().items():
        took = median_ms(lambda make=make, given=given: rw.cheapest_plan(make(), **given), 15)
        show(f"Cheapest plan, {name}", took, "ms", at_most=50)


if __name__ == "__main__":
    main()
