"""Wayne's simulation tables, run again at 1,000 replications."""

import numpy as np

import relwidgets as rw
from tests.core.growth.simulation import CASES

from . import printed
from .rows import beside, listed


def _lines(table):
    return [line.split() for line in table.strip().splitlines()]


def _repeats(study):
    runs = study.runs.query("estimator == 'empirical' and failures > modes_seen")
    return runs["failures"].mean(), runs["true_mtbf"].mean(), runs["mtbf"].mean()


def growth_case(case, **settings):
    during, modes, beta, intensity, length = case
    return rw.simulate_programmes(
        rw.ModePrior(intensity=intensity, beta=beta),
        modes=modes,
        exposure=length,
        fixed_during=during,
        **{"fef_sd": 0.07, "point": "mean_rate"} | settings,
    )


def projection(executor):
    for number, (case, his) in enumerate(zip(CASES, _lines(printed.TABLE_3_2), strict=True), 1):
        study = growth_case(case, executor=executor)
        table = study.table.set_index("estimator")
        scores = ["mtbf", "lower_bound", "relative_error", "coverage"]
        ours = [*study.runs[["failures", "true_mtbf"]].mean(), *table.loc["empirical", scores]]
        name = f"Table 3.2, case {number}"
        yield beside(
            f"{name}: failures, true MTBF, estimate, bound, error, coverage",
            " ".join(his[:6]),
            ours,
            f"E. With a repeat: {listed(_repeats(study))}",
        )
        handbook = table.loc[["ampm", "crow_extended"]]
        yield beside(
            f"{name}: AMPM and its error, Crow Extended and its error",
            " ".join(his[6:]),
            handbook[["mtbf", "relative_error"]].to_numpy(),
            f"E. They answered {listed(handbook['answered'])}",
        )


def operation(executor):
    columns = "true MTBF; estimate, bound and error, Bayesian and classical; DT and OT failures"
    for name, mean in (("4.2", 0.2), ("4.3", 0.1), ("4.4", 0.3)):
        lines = _lines(getattr(printed, f"TABLE_{name.replace('.', '_')}"))
        for number, (case, his) in enumerate(zip(printed.TABLE_4_1, lines, strict=True), 1):
            mtbf, length, ot_exposure = case
            study = growth_case(
                (0.2, 500, 0.0001, 1 / mtbf, length),
                ot_exposure=ot_exposure,
                degradation=rw.Degradation.max_entropy(0.2),
                assumed_degradation=rw.Degradation.max_entropy(mean),
                estimators=["empirical", "classical"],
                executor=executor,
            )
            means = study.runs[["true_mtbf", "failures", "ot_failures"]].mean().to_numpy()
            scores = study.table[["mtbf", "lower_bound", "relative_error"]].to_numpy()
            yield beside(
                f"Table {name}, case {number}" + f": {columns}" * (number == 1),
                " ".join(f"{float(x):.{2 if i in (3, 6) else 1}f}" for i, x in enumerate(his)),
                np.concatenate([means[:1], scores.ravel(), means[1:]]),
                f"F. DT failures with a repeat: {listed(_repeats(study)[0])}",
            )
