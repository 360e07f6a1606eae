"""What the text in a table of blocks means."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from ..beliefs.belief import Belief
from ..errors import InputError
from ..wording import quoted
from .blocks import rate_range, stress_life
from .text import FORMS

_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?%?"
_UNITS = {
    "hours": "hours?|hrs?|h",
    "miles": "miles?|mi",
    "kilometres": "kilomet(?:re|er)s?|kms?",
    **{f"{word}s": f"{word}s?" for word in ("cycle", "day", "minute", "round", "landing", "year")},
}
_KINDS_OF_USE = "(?:(?:flight|flying|operating|engine|test) )?"
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:(?:,\d{3})+|(?: \d{3})+)(?!,?\d)")


def unit_in(text: str) -> str:
    """Return the unit of exposure that a test or a range ends with, or ""."""
    return _apart(text)[1]


def _apart(text: str) -> tuple[str, str]:
    """Return a test or a range of MTBFs with bare numbers, and its unit."""
    text = " ".join(text.lower().split())
    if text.startswith(("rate", "stress")):  # where a comma or a space parts two numbers
        return text, ""
    text = _GROUPED.sub(lambda number: re.sub("[, ]", "", number[0]), text)
    text = re.sub("^(?:no|zero) ", "0 ", text)
    for unit, spellings in _UNITS.items():
        if found := re.fullmatch(rf"(.*\d) ?{_KINDS_OF_USE}(?:{spellings})\.?", text):
            return found[1], unit
    return text, ""


def numbers(text: str, form: str) -> list[list[float]] | None:
    """In `form`, # is a number and @ is several. None if the text is not of that form."""
    pattern = form.replace("#", f"({_NUMBER})").replace("@", f"({_NUMBER}(?: {_NUMBER})*)")
    found = re.fullmatch(pattern, " ".join(text.lower().replace("−", "-").split()))
    return found and [[_number(word) for word in (part or "").split()] for part in found.groups()]


def _number(word: str) -> float:
    return float(Decimal(word[:-1]).scaleb(-2) if word.endswith("%") else word)


@lru_cache(maxsize=256)
def evidence(text: str, seed: int) -> Belief:
    # Wayne's own rule can be had only by name.
    plain = re.sub(r"(?i)(?<=\d), average life$", "", text) if "stress" in text.lower() else text
    rule: Literal["miner", "average_life"] = "miner" if plain == text else "average_life"
    makers: dict[str, Callable[..., Belief]] = {
        "#(?: failures?)? in #": lambda n, t: Belief.from_test(failures=n[0], exposure=t[0]),
        "rate # to #(?:, mean #)?": lambda low, high, mean: rate_range(
            low=low[0], high=high[0], mean=mean[0] if mean else None
        ),
        "mtbf # to #": lambda low, high: Belief.from_mtbf_interval(low=low[0], high=high[0]),
        "stress @(?:, shares @)?, a # to #, b # to #, cycles #": lambda s, w, a1, a2, b1, b2, n: (
            stress_life(
                stress=s,
                shares=w or 1,
                coefficient=a1 + a2,
                exponent=b1 + b2,
                cycles=n[0],
                seed=seed,
                rule=rule,
            )
        ),
    }
    for form, make in makers.items():
        if found := numbers(_apart(plain)[0], form):
            return make(*found)
    raise InputError(f"{quoted(text)} is not understood. Write it as one of: {FORMS}.")


def pair(text: str, form: str, example: str) -> tuple[float, float]:
    if not (found := numbers(text, form)):
        raise InputError(f"{quoted(text)} is not understood. Write it as “{example}”.")
    return found[0][0], (found[1] or found[0])[0]
