"""What a header suggests, where it is not one of the usual names.

A hint never fills a role. It only changes how much the cells must show before a column is
asked about. A word that ends in * stands for every word that begins so.
"""

import re
import unicodedata
from collections.abc import Callable

from . import headers


def _any_of(words: str) -> Callable[[str], bool]:
    pattern = re.compile(rf"\b(?:{'|'.join(words.split()).replace('*', '[^ ]*')})\b")

    def test(header: str) -> bool:
        text = unicodedata.normalize("NFKD", headers.words(header))
        bare = "".join(letter for letter in text if not unicodedata.combining(letter))
        return pattern.search(unicodedata.normalize("NFC", bare)) is not None

    return test


_MEASURED = (
    "cost* price* kost* preis* prix cout* coste* precio* prezzo custo* koszt* usd eur gbp amount "
    "temp temperat* ambient humid* feucht* volt* current load stress press* druck speed rpm "
    "weight mass size length width altitude vibration* torque power rating fuel wind "
    "downtime down labou?r delay ttr mttr mtbf rate mean average percent ratio "
    "year month week day weekday crew seats page rev revision priority prio* level grade"
)
_DESCRIBED = (
    "remark* comment* note notes notiz* bemerk* kommentar* remarque* observa[ct]ion* descri* "
    "beschreib* text details? summary action symptom* "
    "operator* technician* tech techniker mechanic* inspector* engineer* by author owner "
    "shift schicht weather terrain colou?r side position location site plant depot region "
    "supplier vendor manufacturer customer lot batch warranty approved verified reviewed "
    "order wo ticket report ref reference row line index seq sequence"
)
is_measure = _any_of(_MEASURED)
_is_described = _any_of(_DESCRIBED)

suggests_count = _any_of(
    "count* number num n nb qty quantity freq* fail* events faults defects incidents repairs "
    "breakdowns removals returns claims units items anzahl ausfall* fehler nombre pannes "
    "cantidad fallos fallas guasti aantal antal liczba"
)
suggests_running = _any_of("cum* kum* running acum* accum* far date")
suggests_entry = _any_of(
    "entry entered enter trunc* start* begin* initial purchase* bought acqui* install* enrol* "
    "from since age eintritt* anfang* beginn* alter entree debut entrada inicio inicial"
)
suggests_lower = _any_of("left lower low lo l min earliest last previous")
suggests_upper = _any_of("right upper high hi u r max latest stop exit to end found")
suggests_failure = _any_of("fail* ttf broke* ausfall* panne* fall[oa]s?")
suggests_fix = _any_of("fix* implement* install* incorporat* corrected cut")
suggests_other_work = _any_of(
    "pm ppm prevent* scheduled planned routine inspect* servicing lubrication calibration "
    "wartung inspektion geplant entretien"
)


def is_aside(header: str) -> bool:
    """Whether a header names something that is recorded beside failures, such as a cost."""
    return is_measure(header) or _is_described(header) or bool(re.search("[$€£°%]", header))
