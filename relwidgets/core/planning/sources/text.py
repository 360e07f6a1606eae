"""The sentences about what each source does to a plan, and about whose view a result supported."""

import math

import pandas as pd

from ...beliefs.direct_test import TAIL
from ...beliefs.scales import Scale
from ...wording import chance, figure, length_of, named, percent, quoted

_CLEAR = 3  # a smaller ratio between two experts' chances of a result is hardly worth a mention
_SLACK = 1 + 1e-6  # a shortest plan sits on its limit

SUPPORT_NOTES = (
    "Each expert's view is carried through the earlier tests and every change, and is then scored "
    "by the chance that it gave to this very result.",
    "The pool has already shifted its weights in this way, so do not change them by hand.",
)


def case_notes(*, experts: int, tests: int) -> tuple[str, ...]:
    notes = ["Every case is held to the same requirement and risks."]
    if tests:
        notes.append("A test that is left out loses its result, but the change after it is kept.")
    if experts > 1 and tests:
        notes.append("An expert who stands alone replaces the pool. The tests are still counted.")
    return tuple(notes)


def case_label(case: str, name: str) -> str:
    labels = {"only": f"{quoted(name)} as the only expert", "without": f"Without {quoted(name)}"}
    return labels.get(case, "All sources")


def by_source(table: pd.DataFrame, limit: float, exposure_unit: str) -> tuple[str, str]:
    """Return the headline and the detail."""
    whole, others = table.iloc[0], table.iloc[1:]
    lengths, planless = others["exposure"].dropna(), int(others["exposure"].isna().sum())
    if lengths.empty:
        detail = "None of the other cases below gives a plan."
    else:
        least, most = (_length(x, exposure_unit) for x in (lengths.min(), lengths.max()))
        span = least if least == most else f"anything from {least} to {most}"
        detail = f"The other cases below call for {span}."
        if planless:
            detail += f" In {planless} of them there is no plan to recommend."
    if math.isnan(whole["risk"]):
        return "With all the sources there is no plan to recommend.", detail
    worst = others.iloc[int(others["risk"].argmax())]
    if worst["risk"] <= limit * _SLACK:
        return (
            f"The plan's consumer's risk stays within {percent(limit)} in every case below.",
            detail,
        )
    case = case_label(worst["case"], worst["name"])
    opening = f"With {case}" if worst["case"] == "only" else case
    return (
        f"{opening}, the plan's consumer's risk would be {chance(worst['risk'])}, against a limit "
        f"of {percent(limit)}.",
        detail,
    )


def _length(exposure: float, exposure_unit: str) -> str:
    return length_of(exposure, exposure_unit) if exposure else "no test"


def by_source_cells(table: pd.DataFrame, scale: Scale) -> pd.DataFrame:
    """Return the table as text."""

    def if_any(probability: float) -> str:
        return "–" if math.isnan(probability) else chance(probability)

    def length(exposure: float, status: str) -> str:
        if not exposure > 0:
            return status
        confirming = " (to confirm)" if status == "confirming test needed" else ""
        return f"{_length(exposure, '')}{confirming}"

    tested = table["exposure"] > 0
    return pd.DataFrame(
        {
            "case": list(map(case_label, table["case"], table["name"])),
            "median": table["median"].map(scale.amount),
            "exposure": list(map(length, table["exposure"], table["status"])),
            "allowed_failures": table["allowed_failures"].map("{:.0f}".format).where(tested, "–"),
            "risk": table["risk"].map(if_any),
            "pass_probability": table["pass_probability"].map(if_any),
        }
    )


def support(table: pd.DataFrame) -> tuple[str, str]:
    """Return the headline and the detail."""
    ranked = table.sort_values("support", ascending=False, kind="stable")
    best, worst = ranked.iloc[0], ranked.iloc[-1]
    ratio = "over 1,000" if worst["support"] < 1e-3 else figure(1 / worst["support"], 2)
    detail = (
        f"{quoted(best['name'])} made it {ratio} times as likely as {quoted(worst['name'])} did, "
        f"and goes from {chance(best['weight_before'])} to {chance(best['weight_after'])} of the "
        "pool."
    )
    close = ranked["name"][ranked["support"] * _CLEAR > 1].tolist()
    if (table["surprise"] < TAIL).all():
        return "The result is far from what every expert expected.", detail
    if len(close) == len(table):
        return "The result does little to tell the experts apart.", detail
    return f"The result best supports the view of {named(close)}.", detail


def support_cells(table: pd.DataFrame) -> pd.DataFrame:
    """Return the table as text."""
    ranges = zip(table["low"], table["high"], strict=True)
    return pd.DataFrame(
        {
            "name": table["name"],
            "expected": [f"{a:,}" if a == b else f"{a:,} to {b:,}" for a, b in ranges],
            "surprise": table["surprise"].map(chance),
            **{
                name: table[name].map(chance)
                for name in ("weight", "weight_before", "weight_after")
            },
        }
    )
