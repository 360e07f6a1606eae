"""Wayne's simulation tables, run again at 1,000 replications. Each case has a row a source."""

import relwidgets as rw
from tests.core.growth.simulation import CASES

from . import printed
from .rows import decimals, table

SCORES = ["mtbf", "lower_bound", "relative_error"]


def _lines(text):
    return [line.split() for line in text.strip().splitlines()]


def _like(published, values):
    return [f"{x:.{decimals(text)}f}" for text, x in zip(published, values, strict=True)]


def _table(headers, rows):
    return table(["Case", "Source", *headers], "ll" + "r" * len(headers), rows)


def _with_a_repeat(study):
    runs = study.runs.query("estimator == 'empirical' and failures > modes_seen")
    return runs[["failures", "true_mtbf", "mtbf"]].mean()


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
    """Return the two halves of Table 3.2."""
    bayesian, handbook = [], []
    for number, (case, his) in enumerate(zip(CASES, _lines(printed.TABLE_3_2), strict=True), 1):
        estimators = ["empirical", "ampm", "crow_extended"]
        study = growth_case(case, estimators=estimators, executor=executor)
        scores = study.table.set_index("estimator")
        means = study.runs[["failures", "true_mtbf"]].mean()
        ours = [*means, *scores.loc["empirical", [*SCORES, "coverage"]]]
        bayesian += [
            [number, "Wayne", *his[:6]],
            ["", "relwidgets", *_like(his[:6], ours)],
            ["", "with a repeat", *_like(his[:3], _with_a_repeat(study)), "", "", ""],
        ]
        others = scores.loc[estimators[1:]]
        ours = others[["mtbf", "relative_error"]].to_numpy().ravel()
        handbook += [
            [number, "Wayne", *his[6:], "", ""],
            ["", "relwidgets", *_like(his[6:], ours), *others["answered"]],
        ]
    first = ["Failures", "True MTBF", "Estimate", "80% bound", "Error", "Coverage"]
    second = ["AMPM", "Its error", "Crow Extended", "Its error", "AMPM answered", "Crow answered"]
    return _table(first, bayesian), _table(second, handbook)


def _operation(executor, published, assumed):
    """Return the rows of Table 4.2, 4.3 or 4.4, which takes the mean degradation as `assumed`."""
    rows = []
    for number, (case, his) in enumerate(zip(printed.TABLE_4_1, _lines(published), strict=True), 1):
        mtbf, length, ot_exposure = case
        study = growth_case(
            (0.2, 500, 0.0001, 1 / mtbf, length),
            ot_exposure=ot_exposure,
            degradation=rw.Degradation.max_entropy(0.2),
            assumed_degradation=rw.Degradation.max_entropy(assumed),
            estimators=["empirical", "classical"],
            executor=executor,
        )
        true_mtbf, *failures = study.runs[["true_mtbf", "failures", "ot_failures"]].mean()
        ours = [true_mtbf, *study.table[SCORES].to_numpy().ravel(), *failures]
        his = [f"{float(x):.{2 if column in (3, 6) else 1}f}" for column, x in enumerate(his)]
        rows += [
            [number, "Wayne", *his, ""],
            ["", "relwidgets", *_like(his, ours), f"{_with_a_repeat(study)['failures']:.1f}"],
        ]
    return rows


def wrongly_assumed(executor):
    """Return the Bayesian columns of Tables 4.3 and 4.4. The rest do not rest on the assumption."""
    low = _operation(executor, printed.TABLE_4_3, 0.1)
    high = _operation(executor, printed.TABLE_4_4, 0.3)
    rows = [[*one[:2], *one[3:6], *other[3:6]] for one, other in zip(low, high, strict=True)]
    return _table(["Assuming 0.1", "Bound", "Error", "Assuming 0.3", "Bound", "Error"], rows)


def rightly_assumed(executor):
    rows = _operation(executor, printed.TABLE_4_2, 0.2)
    estimates = ["Bayesian", "Bound", "Error", "Classical", "Bound", "Error"]
    return _table(["True MTBF", *estimates, "DT failures", "OT failures", "DT, repeat"], rows)
