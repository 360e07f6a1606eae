"""The figures that need a sampler. Each uses the paper's own model and priors, by name."""

import relwidgets as rw

from .rows import beside, finding, not_compared, several

AS_PUBLISHED = {"model": "published", "priors": "published"}
PROCESSES = {"exponential": "exponential", "weibull": "Weibull"}


def gilman(path):
    log = rw.read_log(path)
    table = rw.compare_fleet_models(log, **AS_PUBLISHED).table.set_index(["process", "units"])
    order = [(process, units) for process in PROCESSES for units in ("common", "related")]
    names = [f"{PROCESSES[process]}, {units} units" for process, units in order]
    dics = table["dic"][order]
    yield from several("Table 1, DIC", names, "21264 21244 20658 17908", dics, "D")
    in_order = dics.is_monotonic_decreasing
    ours = "As above" if in_order else "Another order"
    yield finding("Table 1: the models from worst to best", "As above", ours, in_order, "D")

    fits = {process: rw.fit_fleet(log, process=process, **AS_PUBLISHED) for process in PROCESSES}
    near_one = (fits["weibull"].shapes()["below_one"] < 0.975).sum()
    yield beside("Figure 1: modes whose shape may be 1", "0", near_one)
    for process, published in (("exponential", "Fails"), ("weibull", "Passes")):
        ours = "Passes" if fits[process].check_gaps(under=140).fits else "Fails"
        name = f"Figure 2, the check of gaps under 140 miles: {PROCESSES[process]}"
        yield finding(name, published, ours, ours == published, "D")
    for process, figures in (("exponential", "130 98 136"), ("weibull", "170 135 176")):
        medians = fits[process].first_failure().groupby("phase")["median"].median()
        where = f"Figure 3, miles to first failure, {PROCESSES[process]}"
        yield from several(where, ["phase 1", "phase 2", "phase 3"], figures, medians, "D, E")
    factors = fits["weibull"].fixes().groupby("phase")["median"].median()
    where = "Figure 4, approximate fix factor"
    yield from several(where, ["phase 2", "phase 3"], "0.70 0.70", factors, "D, E")

    beliefs = [fits["weibull"].belief(unit=unit, horizon=1e4) for unit in log.units]
    worst = max(beliefs, key=lambda belief: belief.rate.mean())
    criteria = {"requirement": 1e4 / 175, "consumer_risk": 0.1, "max_failures": 5}
    needs_test = worst.mtbf.cdf(criteria["requirement"]) > criteria["consumer_risk"]
    lengths = rw.assurance_plans(worst, **criteria).table["exposure"][1:] if needs_test else [0] * 5
    names = [f"{allowed} allowed" for allowed in range(1, 6)]
    yield from several("Table 2, assurance miles", names, "240 250 260 275 290", lengths, "D, E")


def fronczyk():
    totals = rw.datasets.stryker_totals()
    for title, settings in (
        ("by regression", {"method": "regression"}),
        ("Bayesian median", {"method": "bayes", "min_ess": 8000, **AS_PUBLISHED}),
    ):
        table = rw.fit_variants(totals, **settings).mtbf().query("phase == 'OT'")
        for row in table.dropna(subset="mtbf").itertuples():
            name = f"Figure 2, MTBF in OT, {title}: {row.variant}"
            yield not_compared(name, "A plot only", "", ours=f"{row.mtbf:.0f}")
    for phase, figure in enumerate((50, 60, 90), 1):
        name = f"Figures 3 and 4, the future combat vehicle's MTBF: phase {phase}"
        yield not_compared(name, f"About {figure}", "G")
