"""Every sentence about a simulation study."""

import math

import pandas as pd

from ..cautions import Caution
from ..result import Verdict
from ..wording import amount, chance, counted, figure, listing, percent
from .estimators import Analyst
from .truth import Truth

_TITLES = {
    "bayes": "The Bayesian projection",
    "empirical": "Empirical Bayes",
    "stated": "The projection from the stated prior",
    "ampm": "AMPM",
    "crow_extended": "Crow Extended",
    "classical": "The operational test alone",
}
_POINTS = {"median": "median MTBF", "mean_rate": "reciprocal of the mean failure rate"}
_CHANCES = {
    "consumer_risk": "average consumer's risk",
    "producer_risk": "producer's risk",
    "pass_probability": "chance of passing",
}


def programmes(table: pd.DataFrame, runs: pd.DataFrame, level: float, exposure_unit: str) -> str:
    truths = runs.drop_duplicates("replication")["true_mtbf"]
    sentences = [
        f"In {counted(len(truths), 'simulated programme')}, the median true MTBF was "
        f"{amount(truths.median(), exposure_unit, 3)}."
    ]
    for row in table.to_dict("records"):
        title, answered = _TITLES[row["estimator"]], row["answered"]
        if math.isnan(row["relative_error"]):
            sentences.append(f"{title} could not be scored.")
            continue
        share = f" in the {answered:,} that it answered" if answered < len(truths) else ""
        sentences.append(
            f"{title} was out by {figure(100 * row['relative_error'], 3)}% on average{share}."
        )
        if not math.isnan(row["coverage"]):
            sentences.append(
                f"Its {percent(level)} bound held {chance(row['coverage'])} of the time."
            )
    return " ".join(sentences)


def assumptions(truth: Truth, analyst: Analyst, runs: pd.DataFrame) -> tuple[str, ...]:
    notes = [
        f"Simulated, with {counted(truth.modes, 'mode')} a system. {truth.population.describe()} "
        f"{truth.degradation.describe()}",
        "The simulation shares the model's assumptions: constant rates, known FEFs, and no mode "
        "brought in by a fix. A real programme will do worse.",
        f"Errors are in the failure rate. A belief's estimate is the {_POINTS[analyst.point]}.",
    ]
    if analyst.degradation != truth.degradation:
        notes.append(f"The analyst assumes otherwise: {analyst.degradation.describe()}")
    if "stated" in analyst.estimators and analyst.prior == truth.population:
        notes.append("The stated prior is the true one, which no analyst has.")
    for name, own in runs.groupby("estimator", sort=False):
        title, refusals = _TITLES[str(name)], own["refusal"][own["refusal"] != ""]
        if len(refusals):
            notes.append(
                f"{title} is not scored on {counted(len(refusals), 'programme')} that it refused. "
                f"The commonest reason: {refusals.mode()[0]}"
            )
        if endless := int((own["mtbf"] == math.inf).sum()):
            notes.append(
                f"{title} gave an infinite MTBF {counted(endless, 'time')}. Each counts as an "
                "error of 100%, and is left out of its mean MTBF."
            )
    return tuple(notes)


def plan(table: pd.DataFrame, cautions: tuple[Caution, ...]) -> Verdict:
    rows = {_CHANCES[row["quantity"]]: row for row in table.to_dict("records")}
    off = [name for name, row in rows.items() if not row["agrees"]]
    verdict = f"the {listing(off)} did not come out" if off else "the chances came out"
    return Verdict(
        f"Among {counted(table['systems'].max(), 'simulated system')}, {verdict} as stated.",
        " ".join(
            f"The {name} was {chance(row['realised'])}, against {chance(row['stated'])}."
            for name, row in rows.items()
            if row["systems"]
        ),
        cautions,
    )


def drawn_from(measure: str, *, own_belief: bool) -> str:
    if own_belief:
        return (
            f"Each system's {measure} is drawn from the plan's own belief, so this checks the sums "
            "and not the belief."
        )
    return f"Each system's {measure} is drawn from the given truth."
