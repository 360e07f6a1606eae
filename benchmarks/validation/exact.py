"""The figures that need no random numbers."""

import numpy as np

import relwidgets as rw
from tests.core.planning.published import PUBLISHED
from tests.support import CRITERIA, PROGRAMME, THRESHOLDS, VEHICLE_PRIOR

from .rows import Row, beside, listed


def haman():
    change = rw.Degradation.uniform(0.1, 0.3, on="rate")
    prior = rw.Belief.from_test(failures=7, exposure=329).degraded(change)
    lengths = rw.assurance_plans(prior, **CRITERIA).table["exposure"]
    for allowed, (length, *chances) in enumerate(PUBLISHED):
        risks = rw.assurance_risks(prior, exposure=length, allowed_failures=allowed, **THRESHOLDS)
        yield beside(
            f"c = {allowed}: length, producer's and consumer's risks, chance of passing",
            f"{length:.0f} " + " ".join(f"{chance:.3f}" for chance in chances),
            [lengths[allowed], risks.producer_risk, risks.consumer_risk, risks.pass_probability],
            "A",
        )
    mtbf = prior.updated(failures=8, exposure=335).mtbf
    after = [mtbf.mean(), *mtbf.interval(0.8)]
    yield beside("Afterwards: mean MTBF, 80% interval", "43.26 29.77 57.55", after, "A")
    why = f"Theirs can only be the chance of falling short, which is {mtbf.cdf(35):.0%}"
    yield beside("Chance of exceeding the requirement, %", "27", 100 * mtbf.sf(35), why)


def gilman():
    requirement, objective = 1e4 / 175, 1e4 / 155
    plans = rw.demonstration_plans(requirement=requirement, consumer_risk=0.1, max_failures=5)
    miles = 5 * np.ceil(plans.table["exposure"][1:] / 5)
    yield beside("Table 2: classical lengths, up to the next 5 miles", "225 305 385 460 530", miles)
    passing = rw.operating_characteristic(
        exposure=miles, allowed_failures=range(1, 6), mtbf=objective
    )
    why = "Theirs are cut short, not rounded"
    yield beside("Table 2: their producer's risks", "0.86 0.85 0.84 0.83 0.82", 1 - passing, why)


def dickinson():
    printed = {
        "ATGMV": "861 493 1667",
        "CV": "8494 1525 335495",
        "ESV": "290 170 545",
        "FSV": "2306 414 91082",
        "ICV": "857 616 1230",
        "MCV": "1130 441 4148",
        "MEV": "– 657 –",
        "RV": "2687 743 22187",
        "total": "982 774 1264",
    }
    table = rw.fit_variants(rw.datasets.stryker_totals(), method="classical").mtbf()
    values = table.query("phase == 'OT'")[["mtbf", "low", "high"]].to_numpy()
    for (name, figures), ours in zip(printed.items(), values, strict=True):
        why = f"{ours[1]:.1f} is cut short" * (name == "RV")
        yield beside(f"Table 2, {name}: MTBF, 95% limits", figures, ours, why)
    for name, figures in (
        ("Table 3: DT coefficient, Weibull shape, and the rest", "0.267, 0.771, …"),
        ("Table 4 and Figure 6: MTBFs by regression", "CV in OT 2861, …"),
        ("Table 5 and Figure 5: shape, shift, chance that OT is worse", "0.74, 0.83, 0.83, …"),
        ("Table 6: Bayesian MTBFs", "CV in OT 2664, …"),
    ):
        yield Row(name, figures, "Cannot be reproduced", "C")


def wayne():
    growth = rw.project_growth(rw.datasets.wayne_growth_test(), exposure=4375, prior="empirical")
    rate, rebuilt = growth.belief.rate, "The counts are rebuilt from a damaged scan"
    found = [growth.prior.intensity, growth.prior.beta, rate.mean(), rate.ppf(0.8)]
    yield beside("3.7: λ_B, β, mean rate, 80% bound", "0.0101 0.0016 0.0087 0.0098", found, rebuilt)
    yield Row(
        "3.7 and 7.3: chi-square checks",
        "About 0% fail",
        "Cannot be reproduced",
        "The failure times are lost in the scan, or not printed",
    )
    change = rw.Degradation.max_entropy(0.05)
    yield beside("Table 4.5: the beta for a mean of 0.05", "0.9 17.1", [change.a, change.b])

    exact, his = (rw.plan_growth(**PROGRAMME, approximation=way) for way in ("exact", "gamma"))
    for name, plan, why in (
        ("exactly", exact, "D"),
        ("his way", his, f"The last is {his.ot_mtbf:.1f}"),
    ):
        found = [plan.beta, plan.allowed_failures, plan.goal_mtbf, plan.ot_mtbf]
        yield beside(
            f"5.4, {name}: β, failures allowed, goal, OT MTBF", "0.00046 9 372 267", found, why
        )
    pm2 = his.pm2
    yield beside("5.4, PM2: OT target, goal", "370 462", [pm2.ot_mtbf, pm2.goal_mtbf])
    why = "He says “approximately”"
    yield beside("5.4: goal over growth potential", "0.70", his.potential_ratio, why)

    prior = rw.ModePrior.from_belief(
        rw.build_system(rw.datasets.wayne_vehicle_blocks()[:10]).belief
    )
    why = "Ours lack the wheels and shafts, whose mission length he does not state"
    yield beside("7.2: λ_B, β", "0.01904 0.00442", [prior.intensity, prior.beta], why)
    belief = rw.project_growth(
        rw.datasets.wayne_vehicle_test(), exposure=8473, prior=VEHICLE_PRIOR
    ).belief
    why = "Not known. His equations 9 and 10 give ours from his Table 7.4"
    yield beside(
        "7.3: shape, 1 / mean rate",
        "109.044 88.8",
        [belief.worth.failures, 1 / belief.rate.mean()],
        why,
    )
    for name, change, figures in (
        ("mean degradation 0.1", rw.Degradation.max_entropy(0.1), "79.8 66.0 99.5"),
        ("uniform degradation", rw.Degradation.uniform(0, 1), "59.5 41.3 97.9"),
    ):
        before = rw.Belief.gamma(shape=109.044, rate=1 / 0.000102)
        after = before.degraded(change).updated(failures=3, exposure=224)
        mean, variance = after.rate.mean(), after.rate.var()
        fitted = rw.Belief.gamma(shape=mean**2 / variance, rate=mean / variance).mtbf.interval(0.8)
        found, why = [1 / mean, *after.mtbf.interval(0.8)], f"D. His way gives {listed(fitted)}"
        yield beside(f"7.4, {name}: 1 / mean rate, 80% interval", figures, found, why)
    alone = rw.classical_mtbf(failures=3, exposure=224)
    why = "His upper limit has the wrong degrees of freedom"
    yield beside(
        "7.4: classical MTBF, 80% limits", "74.7 33.5 128.4", [alone.mtbf, *alone.interval], why
    )
