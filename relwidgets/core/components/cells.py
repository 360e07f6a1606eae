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

_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?%?"
FORMS = (
    "“6 failures in 16367”; “rate 0 to 0.03”, perhaps with “, mean 0.01”; “MTBF 200 to 900”, a "
    "90% range; “stress 271 392, shares 0.7 0.3, A 1800 to 2200, b -0.12 to -0.08, cycles 28660”"
)


def numbers(text: str, form: str) -> list[list[float]] | None:
    """In `form`, # is a number and @ is several. None if the text is not of that form."""
    pattern = form.replace("#", f"({_NUMBER})").replace("@", f"({_NUMBER}(?: {_NUMBER})*)")
    found = re.fullmatch(pattern, " ".join(text.lower().replace("−", "-").split()))
    return found and [[_number(word) for word in (part or "").split()] for part in found.groups()]


def _number(word: str) -> float:
    return float(Decimal(word.removesuffix("%")).scaleb(-2 * word.endswith("%")))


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
        if found := numbers(plain, form):
            return make(*found)
    raise InputError(f"{quoted(text)} is not understood. Write it as one of: {FORMS}.")


def pair(text: str, form: str, example: str) -> tuple[float, float]:
    if not (found := numbers(text, form)):
        raise InputError(f"{quoted(text)} is not understood. Write it as “{example}”.")
    return found[0][0], (found[1] or found[0])[0]
