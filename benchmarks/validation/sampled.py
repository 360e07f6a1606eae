"""The figures that need a sampler."""

import numpy as np

import relwidgets as rw

from .rows import Row, beside, listed


def gilman(path):
    log = rw.read_log(path)
    table = rw.compare_fleet_models(log, priors="published").table.set_index(["process", "units"])
    order = [(p, u) for p in ("exponential", "weibull") for u in ("common", "related")]
    yield beside(
        "Table 1: DIC, exponential and then Weibull, each common and related",
        "21264 21244 20658 17908",
        table["dic"][order],
        "B. The order agrees" if table["dic"][order].is_monotonic_decreasing else "B",
    )
    fits = {p: rw.fit_fleet(log, process=p, priors="published") for p in ("exponential", "weibull")}
    weibull = fits["weibull"]
    shapes = weibull.shapes()
    yield beside("Figure 1: modes whose shape may be 1", "0", (shapes["below_one"] < 0.975).sum())
    outside = [not fit.check_gaps(under=140).fits for fit in fits.values()]
    ours = ", ".join("fails" if fails else "passes" for fails in outside)
    yield Row("Figure 2: gaps under 140 miles, exponential and Weibull", "fails, passes", ours, "B")
    for process, figures in (("exponential", "130, 98, 136"), ("weibull", "170, 135, 176")):
        medians = fits[process].first_failure().groupby("phase")["median"]
        ours = ", ".join(f"{listed(own.min(), 2)} to {listed(own.max(), 2)}" for _, own in medians)
        name = f"Figure 3: miles to first failure by phase, {process.replace('w', 'W')}"
        yield Row(name, figures, ours, "B. Their vehicle is not named, so ours range over all")
    medians = weibull.fixes().groupby("phase")["median"].median()
    yield Row(
        "Figure 4: the two fix factors",
        "Near 0.7, the second lower",
        listed(medians, 2),
        "B. Ours are medians over the modes",
    )
    limits = {"requirement": 1e4 / 175, "objective": 1e4 / 155}
    beliefs = [weibull.belief(unit=unit, horizon=1e4) for unit in log.exposure["unit"].unique()]
    needed = np.sum([belief.mtbf.cdf(limits["requirement"]) > 0.1 for belief in beliefs])
    ours = f"{needed} of {len(beliefs)} vehicles need a test"
    most = max(1e4 * belief.rate.mean() for belief in beliefs)
    why = f"B. The worst expects {most:.0f} failures in 10,000 miles, and the limit is 175"
    yield Row("Table 2: assurance lengths", "240, 250, 260, 275, 290", ours, why)


def fronczyk():
    totals = rw.datasets.stryker_totals()
    cv = totals.query("variant == 'CV'").set_index("phase")
    classical = cv["exposure"] / cv["failures"]
    yield beside("The CV's classical MTBF in OT", "8494", classical["OT"])
    yield Row(
        "The same in DT",
        "Under 2,200",
        listed(classical["DT"], 4),
        "Agrees" if classical["DT"] < 2200 else "Not known",
    )
    for name, settings in (("regression", {}), ("bayes", {"priors": "published", "min_ess": 8000})):
        table = (
            rw.fit_variants(totals, method=name, **settings)
            .mtbf()
            .query("phase == 'OT'")
            .dropna(subset="mtbf")
        )
        ours = ", ".join(f"{row.variant} {listed(row.mtbf)}" for row in table.itertuples())
        title = "Bayesian medians" if name == "bayes" else name
        yield Row(
            f"Figure 2, and Dickinson's Figure 7: OT MTBFs, {title}",
            "A plot only",
            ours,
            "No digits to compare",
        )
    yield Row(
        "Figures 3 and 4: the future combat vehicle's MTBF by phase",
        "About 50, 60, 90",
        "Cannot be reproduced",
        "Its notional data is not published",
    )
