"""What one row could be, given the columns that have been chosen."""

from dataclasses import replace

import numpy as np

from ....core.errors import InputError
from ...doubts import Keywords
from ...tables import dates, headers, words
from .options import AGAINST, OPEN, PLAIN, Option
from .settings import variations
from .shape import Shape
from .survey import TRIALS, Survey, is_running_count, is_whole, numbers_in
from .times import is_dated

_OF_CLOCK = {"gaps": ["gap"], "lifetimes": ["life"]}
_ON_ONE_CLOCK = ["event", "interval", "spell", "measurement"]
Rating = tuple[float, int]  # a cost and a standing


def _ratings(shape: Shape) -> dict[str, Rating]:
    """Rate each kind of row that the table could have. Any other is not tried."""
    survey, chosen = shape.survey, shape.chosen
    counted, marked = shape.count is not None, bool(chosen["event"])
    if not chosen["time"]:
        return {"trial": (0, PLAIN)}
    if chosen.get("down"):
        return {"spell": (0, PLAIN)}
    if is_dated(survey, chosen):
        found = {"event": (0.0, PLAIN)} | ({"interval": (0.5, AGAINST)} if counted else {})
        if any(map(dates.holds_dates, survey.free(chosen))) and not shape.stated:
            found["spell"] = (0.6, AGAINST if "observed" in chosen else OPEN)
        return found
    kinds = ["event", "gap", "life", "spell", *["measurement"] * bool(shape.unit and not counted)]
    kinds += ["interval", "total"] * counted
    if not marked and shape.time and is_whole(shape.time):
        kinds.append("trial")
    if shape.unit and shape.size < survey.size:
        kinds.remove("life")
    found = dict.fromkeys(kinds, (1.0, AGAINST))
    return found | {kind: own for kind, own in _likely(shape).items() if kind in found}


def _likely(shape: Shape) -> dict[str, Rating]:
    """The kinds that the headers and the cells show, or leave open."""
    survey, ended, marked = shape.survey, bool(shape.ends.any()), bool(shape.chosen["event"])
    count_header = shape.count.header if shape.count else ""
    measured = headers.rank(shape.header, headers.LOG["time"]) is not None
    trials = {} if measured or shape.stated else {"trial": (0.9, OPEN)}
    if headers.among(shape.header, TRIALS):
        return {"trial": (0, PLAIN)}
    if shape.declared == "gaps":
        return {"gap": (0, PLAIN)}
    if headers.words(shape.header) == "interval end" or is_running_count(count_header):
        return {"interval": (0, PLAIN)} if shape.count else {"event": (0, PLAIN)}
    if not shape.unit and not shape.stated and (shape.many_ends or shape.only_lives):
        return {"life": (0, PLAIN)} | ({} if measured else {"spell": (1, OPEN)})
    if shape.stated:
        found = {"event": (0.0, PLAIN), "interval": (0.4, AGAINST if marked else OPEN)}
        return found | ({"gap": (0.5, OPEN)} if len(shape.falls) and not shape.declared else {})
    if shape.unit and shape.size == survey.size:
        if shape.many_ends:
            return {"event": (0, PLAIN), "life": (0.3, OPEN)}
        if ended or shape.only_lives:
            return {"life": (0, PLAIN)}
        if shape.count and not marked:
            failures = "fail" in count_header.casefold()
            return {"total": (0, PLAIN), "life": (0.5, AGAINST if failures else OPEN)} | trials
        return {"event": (0, PLAIN), "life": (0.2, OPEN)}
    if shape.entry_varies and shape.unit:
        return {"spell": (0, PLAIN), "event": (0.5, PLAIN)}
    event = survey.column(shape.chosen, "event")
    if shape.many_ends and event and numbers_in(event) is not None:
        return {"spell": (0.05, OPEN), "measurement": (0.1, OPEN)}
    if ended:
        return _with_ends(shape)
    unordered = bool(len(shape.falls)) and not measured
    regular = shape.unit and survey.size > 2 * shape.size + 2
    regular = regular and np.ptp(shape.steps(shape.times, shape.groups, ~shape.ends)[0]) == 0
    found = {
        "event": (
            0.6 if regular else 1.0 * unordered + 0.3 * bool(shape.count and not measured),
            PLAIN,
        ),
        "life": (0.3 if unordered or marked else 0.5, OPEN),
        "interval": (1.0 if unordered else 0.2, OPEN),
        "measurement": (0.01 if regular else 0.8 + unordered, OPEN),
        "spell": (0.4, OPEN),
    }
    if not shape.declared:
        found |= {"gap": (0.45, OPEN), "total": (0.25 if unordered else 0.55, OPEN)}
    if shape.count and len(shape.falls) and "total" in found:
        found |= {"total": (0.05, OPEN), "event": (max(found["event"][0], 0.4), PLAIN)}
    if measured and len(shape.falls) and not shape.declared:  # a column of units may explain it
        found = {kind: (cost + 0.8, standing) for kind, (cost, standing) in found.items()}
    return found | trials


def _with_ends(shape: Shape) -> dict[str, Rating]:
    """An end that comes after all of its unit's failures shows that the times are not gaps."""
    survey, found = shape.survey, {"event": (0.0, PLAIN), "spell": (0.3, OPEN)}
    groups = survey.groups(shape.chosen, shape.unit)
    last = survey.is_last(shape.chosen, groups)
    closed = np.bincount(groups, last & shape.ends).astype(bool)[groups[shape.ends]].all()
    # The last of n gaps is the longest once in n times.
    by_chance = np.log(np.bincount(groups)).sum() < np.log(1000)
    if not shape.declared and (not closed or (by_chance and len(shape.falls))):
        found["gap"] = (0.3, OPEN)
    if shape.many_ends:
        found["measurement"] = (0.2, OPEN)
    if not closed and not survey.headed["time"]:
        found["event"] = (1.0, PLAIN)
    said = {words.word_of(text) for text in shape.chosen["censored"]}
    if not any(word.startswith(("end", "eot", "test")) or word == "e" for word in said):
        found["life"] = (0.3 if closed else 0.01, OPEN)
        found["event"] = found["event"] if closed or shape.unit else (1.0, OPEN)
    return found


def row(survey: Survey, chosen: Keywords) -> list[Option]:
    given, shape = survey.given, Shape(survey, chosen)
    if "counts" in given and not shape.count:
        raise InputError("There is no column of counts.", "count", "Name it with count=.")
    shape.refuse_changing_variant()
    ratings = _ratings(shape)
    if is_dated(survey, chosen) and given.get("times") in ("gaps", "odometer"):
        raise InputError("must be left out where the times are dates.", "times")
    allowed = None
    if "row" in given:
        allowed = [given["row"]]
    elif "gaps_from" in given:
        allowed = ["gap"]
    elif "times" in given and not is_dated(survey, chosen):
        allowed = _OF_CLOCK.get(given["times"], _ON_ONE_CLOCK)
    if "row" not in given and "counts" in given:
        own = (
            ["event", "gap", "life", "spell"] if given["counts"] == "exact" else ["interval", "gap"]
        )
        allowed = [kind for kind in allowed or own if kind in own] or allowed
    if allowed:
        own_ratings = {kind: ratings.get(kind, (1.0, AGAINST)) for kind in allowed}
        first = min(allowed, key=lambda kind: own_ratings[kind][1])
        if "times" in given or given.get("counts", "exact") != "exact":
            own_ratings = {
                kind: own if kind == "interval" or own[1] == PLAIN else (own[0], AGAINST)
                for kind, own in own_ratings.items()
            }
        ratings = own_ratings | {first: (0.0, PLAIN)}
    return [
        replace(one, cost=cost + one.cost, standing=max(standing, one.standing))
        for kind, (cost, standing) in ratings.items()
        if not survey.skips(standing)
        for one in variations(shape, kind)
    ]
