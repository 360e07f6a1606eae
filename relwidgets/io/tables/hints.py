"""Headers and cells that plainly name something other than a failure, a time or a count.

A word that ends in * stands for every word that begins so.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

from . import headers


def _any_of(words: str) -> Callable[[str], bool]:
    pattern = re.compile(rf"\b(?:{'|'.join(words.split()).replace('*', '[^ ]*')})\b")

    @lru_cache(maxsize=4096)
    def test(header: str) -> bool:
        text = unicodedata.normalize("NFKD", headers.words(header))
        bare = "".join(letter for letter in text if not unicodedata.combining(letter))
        return pattern.search(bare) is not None

    return test


_is_recorded_beside = _any_of(
    "cost* price* kost* temp temperat* humid* volt* stress pressure speed vibration downtime "
    "labou?r mttr mtbf seats priority remark* comment* kommentar* notes? descri* operator "
    "technician shift weather terrain colou?r side position location site supplier warranty "
    "order wo ticket report repair delay fuel load rpm crew ambient inspector"
)
_counts_something = _any_of("n count qty quantity failures units")
suggests_fix = _any_of("fix* implement* install* incorporat* corrected cut")
suggests_running = _any_of("cum* running")
suggests_other_work = _any_of(
    "pm prevent* predict* scheduled planned routine inspect* servic* no none"
)


def is_aside(header: str) -> bool:
    """Whether a header names something that is recorded beside failures, such as a cost."""
    named = _is_recorded_beside(header) and not _counts_something(header)
    return named or bool(re.search("[$€£°%]", header))
