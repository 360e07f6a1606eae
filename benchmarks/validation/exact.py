"""The figures that need no random numbers."""

import numpy as np

import relwidgets as rw
from tests.core.planning.published import PUBLISHED
from tests.support import CRITERIA, PROGRAMME, THRESHOLDS, VEHICLE_PRIOR

from .rows import beside, finding, not_compared, several

LIMITS = ["lower 80% limit", "upper 80% limit"]


def haman():
    change = rw.Degradation.uniform(0.1, 0.3, on="rate")
    prior = rw.Belief.from_test(failures=7, exposure=329).degraded(change)
    lengths = rw.assurance_plans(prior, **CRITERIA, risk="average").table["exposure"]
    for allowed, (length, *chances) in enumerate(PUBLISHED):
        risks = rw.assurance_risks(prior, exposure=length, allowed_failures=allowed, **THRESHOLDS)
        yield from several(
            f"Plan with {allowed} allowed",
            ["hours", "producer's risk", "consumer's risk", "chance of passing"],
            f"{length:.0f} " + " ".join(f"{chance:.3f}" for chance in chances),
            [lengths[allowed], risks.producer_risk, risks.consumer_risk, risks.pass_probability],
            "A",
        )
    mtbf = prior.updated(failures=8, exposure=335).mtbf
    after = [mtbf.mean(), *mtbf.interval(0.8)]
    yield from several("After the test", ["mean MTBF", *LIMITS], "43.26 29.77 57.55", after, "A")
    yield beside("After the test: % chance of exceeding 35 hours", "27", 100 * mtbf.sf(35), "B")


def gilman():
    requirement, objective = 1e4 / 175, 1e4 / 155
    plans = rw.demonstration_plans(requirement=requirement, consumer_risk=0.1, max_failures=5)
    miles = 5 * np.ceil(plans.table["exposure"][1:] / 5)
    names = [f"{allowed} allowed" for allowed in range(1, 6)]
    yield from several("Table 2, classical miles", names, "225 305 385 460 530", miles)
    passing = rw.operating_characteristic(
        exposure=miles, allowed_failures=range(1, 6), mtbf=objective
    )
    published = "0.86 0.85 0.84 0.83 0.82"
    yield from several("Table 2, classical producer's risk", names, published, 1 - passing, "C")


def _classical_stryker():
    return rw.fit_variants(rw.datasets.stryker_totals(), method="classical").mtbf()


def dickinson():
    printed = {
        "ATGMV": "861 493 1667",
        "CV": "8494 1525 335495",
        "ESV": "290 170 545",
        "FSV": "2306 414 91082",
        "ICV": "857 616 1230",
        "MCV": "1130 441 4148",
        "MEV": "None 657 None",
        "RV": "2687 743 22187",
        "total": "982 774 1264",
    }
    values = _classical_stryker().query("phase == 'OT'")[["mtbf", "low", "high"]].to_numpy()
    names = ["MTBF", "lower 95% limit", "upper 95% limit"]
    for (variant, figures), ours in zip(printed.items(), values, strict=True):
        rows = several(f"Table 2, {variant}", names, figures, ours, "C" if variant == "RV" else "")
        yield from (row for row in rows if {row.published, row.ours} != {"None"})
    for name, figure in (
        ("Table 3, such as the DT coefficient", "0.267"),
        ("Table 4 and Figure 6, such as the CV's MTBF in OT by regression", "2861"),
        ("Table 5 and Figure 5, such as the Weibull shape", "0.74"),
        ("Table 6, such as the CV's Bayesian MTBF in OT", "2664"),
    ):
        yield not_compared(name, figure, "F")


def fronczyk():
    mtbf = _classical_stryker().query("variant == 'CV'").set_index("phase")["mtbf"]
    yield beside("The CV's classical MTBF in OT", "8494", mtbf["OT"])
    name = "The CV's classical MTBF in DT"
    yield finding(name, "Under 2200", f"{mtbf['DT']:.0f}", mtbf["DT"] < 2200)


def wayne():
    growth = rw.project_growth(rw.datasets.wayne_growth_test(), exposure=4375, prior="empirical")
    rate = growth.belief.rate
    yield from several(
        "Section 3.7",
        ["λ_B", "β", "mean rate", "its 80% bound"],
        "0.0101 0.0016 0.0087 0.0098",
        [growth.prior.intensity, growth.prior.beta, rate.mean(), rate.ppf(0.8)],
        "H",
    )
    yield not_compared("Sections 3.7 and 7.3: chi-square checks", "About 0% fail", "H")
    change = rw.Degradation.max_entropy(0.05)
    yield from several("Table 4.5, for a mean of 0.05", "ab", "0.9 17.1", [change.a, change.b])
    yield from _wayne_plan()
    yield from _wayne_vehicle()


def _wayne_plan():
    his, exact = (rw.plan_growth(**PROGRAMME, approximation=way) for way in ("gamma", "exact"))
    names = ["β", "failures allowed", "goal MTBF", "MTBF in OT"]
    for way, plan, note in (("his way", his, "J"), ("exactly", exact, "I")):
        found = [plan.beta, plan.allowed_failures, plan.goal_mtbf, plan.ot_mtbf]
        for row in several(f"Section 5.4, {way}", names, "0.00046 9 372 267", found, note):
            yield row._replace(note=note)  # even where it agrees, since his way rounds β
    yield beside("Section 5.4: goal over growth potential", "0.70", his.potential_ratio, "J")
    found = [his.pm2.ot_mtbf, his.pm2.goal_mtbf]
    yield from several("Section 5.4, PM2", ["MTBF in OT", "goal MTBF"], "370 462", found)


def _wayne_vehicle():
    system = rw.build_system(rw.datasets.wayne_vehicle_blocks()[:10])
    prior = rw.ModePrior.from_belief(system.belief)
    found = [prior.intensity, prior.beta]
    yield from several("Section 7.2", ["λ_B", "β"], "0.01904 0.00442", found, "K")
    modes = rw.datasets.wayne_vehicle_test()
    belief = rw.project_growth(modes, exposure=8473, prior=VEHICLE_PRIOR).belief
    found = [belief.worth.failures, 1 / belief.rate.mean()]
    yield from several("Section 7.3", ["shape", "1 / mean rate"], "109.044 88.8", found, "L")
    for name, change, estimate, limits in (
        ("mean degradation 0.1", rw.Degradation.max_entropy(0.1), "79.8", "66.0 99.5"),
        ("uniform degradation", rw.Degradation.uniform(0, 1), "59.5", "41.3 97.9"),
    ):
        before = rw.Belief.gamma(shape=109.044, rate=1 / 0.000102)
        after = before.degraded(change).updated(failures=3, exposure=224)
        mean, variance = after.rate.mean(), after.rate.var()
        fitted = rw.Belief.gamma(shape=mean**2 / variance, rate=mean / variance)
        where = f"Section 7.4, {name}"
        yield beside(f"{where}: 1 / mean rate", estimate, 1 / mean, "I")
        yield from several(f"{where}, his way", LIMITS, limits, fitted.mtbf.interval(0.8), "I")
        yield from several(f"{where}, exactly", LIMITS, limits, after.mtbf.interval(0.8), "I")
    alone = rw.classical_mtbf(failures=3, exposure=224)
    found = [alone.mtbf, *alone.interval]
    yield from several("Section 7.4, classical", ["MTBF", *LIMITS], "74.7 33.5 128.4", found, "M")
