"""How often the projection's 80% lower bound on the MTBF holds, in simulated programmes."""

from concurrent.futures import ProcessPoolExecutor
from itertools import product

from tests.core.growth.simulation import CASES

from .report import machine, show
from .validation.simulated import growth_case


def coverage(case, pool, replications, **settings):
    estimators = ["bayes", "empirical"]
    study = growth_case(
        case, estimators=estimators, replications=replications, executor=pool, **settings
    )
    return 100 * study.table["coverage"]


def main():
    machine()
    with ProcessPoolExecutor() as pool:
        for number, case in enumerate(CASES, 1):
            bayes, empirical = coverage(case, pool, 20_000)
            show(f"Wayne's case {number}", bayes, "%", at_least=77, at_most=83)
            show("  by empirical Bayes", empirical, "%")
        # Other cases, and other seeds, than those that the prior was chosen on.
        for strategy, found, failures in product((1, 0.5), (0.3, 2, 10), (5, 15, 50)):
            case = 0.1, 3000, found / 1000, failures / 1000, 1000
            bayes, _ = coverage(case, pool, 4000, fef=0.8, management_strategy=strategy, seed=1)
            show(f"{strategy:.0%} fixed, βT = {found}, {failures} failures", bayes, "%")


if __name__ == "__main__":
    main()
