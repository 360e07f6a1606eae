"""The answers about lives as a page or a report opens with them."""

from ..glance import Glance, KeyFigure
from ..wording import amount, chance, figure, in_unit, percent, stated
from . import text
from .analysis import LifeAnalysis
from .belief import LifeBelief
from .plans import LifePlans
from .risks import LifeRisks


def _b_life(life: LifeBelief, fraction: float, unit: str) -> KeyFigure:
    low, middle, high = life.b_life(fraction).ppf([0.1, 0.5, 0.9])
    meaning = (
        f"The age by which {percent(fraction)} of the parts fail. Its 80% interval is "
        f"{figure(low, 3)} to {amount(high, unit, 3)}."
    )
    return KeyFigure(f"Median {text.b_name(fraction)}", amount(middle, unit, 3), meaning)


def _shape(life: LifeBelief) -> KeyFigure:
    return KeyFigure("Weibull shape", figure(life.shape.median(), 3), text.about_shape(life.shape))


def life_glance(life: LifeBelief, unit: str) -> Glance:
    headline, detail, cautions = life.verdict(unit)
    meaning = "The chance that the shape is above 1, so that older parts fail sooner."
    wearing = KeyFigure("Chance that it wears out", chance(life.shape.sf(1)), meaning)
    return Glance(headline, (_shape(life), wearing, _b_life(life, 0.5, unit)), cautions, detail)


def risk_figures(risks: LifeRisks) -> list[KeyFigure]:
    """Return the chance of passing, and then each risk that can be given."""
    rows = [
        ("Chance of passing", risks.pass_probability, "The chance that the test is passed."),
        (
            "Average risk",
            risks.consumer_risk,
            "The chance that the part is short of the requirement, if the test is passed.",
        ),
        (
            "Worst-pass risk",
            risks.worst_risk,
            "The chance that the part is short, if it passes with every allowed failure.",
        ),
        (
            "Producer's risk",
            risks.producer_risk,
            "The chance that the part meets the requirement, if the test is failed.",
        ),
        (
            "Borderline part passes",
            risks.borderline_risk,
            "The chance that a part just at the requirement passes, with its shape uncertain.",
        ),
    ]
    return [KeyFigure(name, chance(value), why) for name, value, why in rows if value is not None]


def plan_glance(plans: LifePlans, risks: LifeRisks | None, unit: str) -> Glance:
    """Return the answer for the chosen plan, or else why there is none."""
    cautions = tuple(in_unit(one, unit) for one in plans.cautions_with(risks))
    if risks is None:
        headline, detail, _ = plans.verdict(unit)
        return Glance(headline, cautions=cautions, detail=detail)
    one, plan, every = plans.criteria, risks.plan, risk_figures(risks)
    limited, faults = getattr(risks, one.limited), []
    if limited is None or limited > one.consumer_risk:
        faults.append(f"its risk is over the limit of {percent(one.consumer_risk)}")
    if plan.units > one.most_units:
        faults.append("it is over the budget")
    headline = plan.describe(unit)
    if faults:
        words = text.plan_words(plan.units, plan.duration, plan.allowed_failures, unit)
        headline = f"A test of {words}, will not do: {', and '.join(faults)}."
    waived = "The earlier evidence meets the risk with no test."
    advice = [
        waived if plans.status == "no test needed" else "",
        in_unit(risks.about_time, unit),
        plans.about_costs(unit),
    ]
    detail = text.about_risks(risks.pass_probability, risks.consumer_risk, risks.worst_risk)
    shown = every[:3] if risks.worst_risk is not None else every[:2]
    said = " ".join(filter(None, advice))
    return Glance(headline, tuple(shown), cautions, detail, tuple(every), said)


def _meets(result: LifeAnalysis, unit: str) -> KeyFigure:
    meaning = (
        f"The chance that at least {percent(result.reliability)} of the parts survive to "
        f"{stated(result.age, unit)}, from the earlier evidence and the test together."
    )
    return KeyFigure(
        "Chance of meeting the requirement", chance(result.requirement_probability), meaning
    )


def progress_glance(result: LifeAnalysis, unit: str) -> Glance:
    meaning = "The chance that the test is passed in the end, given its lives so far."
    passing = KeyFigure("Chance of passing", chance(result.pass_probability or 0), meaning)
    figures = (passing,) * (result.outcome == "running") + (_meets(result, unit),)
    plan = f"The plan: {result.plan.describe(unit)}" if result.plan else ""
    return Glance(result.standing(), figures, result.verdict(unit).cautions, advice=plan)


def analysis_glance(result: LifeAnalysis, unit: str) -> Glance:
    headline, detail, cautions = result.verdict(unit)
    fraction = round(1 - result.reliability, 12)
    figures = (_meets(result, unit), _b_life(result.life, fraction, unit), _shape(result.life))
    return Glance(headline, figures, cautions, advice=detail)
