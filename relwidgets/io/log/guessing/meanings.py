"""The ways in which the values of one column could be read, and how likely each is."""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from ...files.sheet import Column
from ...tables import hints, words
from .options import Option
from .survey import Survey

_MOST_TRIED = 8


KEYWORDS = ("censored", "failed", "left_censored", "ignore", "down")


END_LIKE = re.compile(r"(?<![a-z])end|End|END|(?i:cens|suspend|surviv|running|in service)")


Meanings = dict[str, str]  # by word


def known_words(survey: Survey, column: Column) -> Meanings:
    spelt = words.words_in(column)[1]
    if survey.role_of(column) in ("mode", "severity") or column.header == survey.given.get("mode"):
        return {word: "censored" for word, text in spelt.items() if words.is_end_word(text)}
    known = {word: words.USUAL[word] for word in spelt if word in words.USUAL}
    if {"l", "r"} <= set(spelt):
        known |= {"l": "left_censored", "r": "censored", "i": "interval"}
    return {word: meaning for word, meaning in known.items() if word in spelt}


def option_for(column: Column, meanings: Meanings, known: Meanings, **more: object) -> Option:
    """`known` needs no keyword."""
    spelt = words.words_in(column)[1]
    values: dict[str, list[str]] = {}
    typed: dict[str, list[object]] = {}
    for word, meaning in meanings.items():
        values.setdefault(meaning, []).append(spelt.get(word, word))
        if known.get(word) != meaning:
            text = spelt.get(word, word)
            typed.setdefault(meaning, []).append(int(text) if text in ("0", "1") else text)
    if set(typed) == {"failed", "censored"} and (len(typed["failed"]) == 1 or more):
        del typed["failed"]  # which follows from the ends
    if set(typed) == {"failed", "ignore"}:
        del typed["failed"]
    keywords = {name: own[0] if len(own) == 1 else own for name, own in typed.items()}
    own = {"event": column.header}
    return Option(own | values | more, typed=own | keywords)


def assignments(column: Column, unknown: list[str], likely: Meanings) -> Iterator[Meanings]:
    """Every way to read a few values. Of many, each alone or all but each; keywords do the rest."""
    found = [likely] if likely else []
    if len(unknown) <= 3:
        each = [
            ["failed", "censored", "ignore"]
            + ["left_censored"] * (word in ("-1", "2"))
            + ["down"] * (len(unknown) == 2 and word not in ("0", "1", ""))
            for word in unknown
        ]
        found += [dict(zip(unknown, own, strict=True)) for own in product(*each)]
    else:
        codes, spelt = words.words_in(column)
        sizes = dict(zip(spelt, np.bincount(codes).tolist(), strict=True))
        work = {word for word in unknown if hints.suggests_other_work(spelt[word])}
        tried = sorted(unknown, key=lambda w: (w not in ("", "0"), -sizes[w]))[:_MOST_TRIED]
        sets = [work, *({word} for word in tried), *(set(unknown) - {word} for word in tried)]
        for rest, meaning in product([set(), *sets], ("ignore", "censored")):
            found.append({word: meaning if word in rest else "failed" for word in unknown})
    yield from {tuple(sorted(own.items())): own for own in found}.values()


def meaning_cost(word: str, text: str, meaning: str) -> float:
    if END_LIKE.search(text):
        return {"censored": 0.0, "ignore": 0.3}.get(meaning, 1.5)
    if hints.suggests_other_work(text) and word != "0":
        return {"ignore": 0.0, "censored": 0.6}.get(meaning, 1.5)
    if word == "0" and meaning == "ignore":
        return 0.2
    if word in ("pass", "passed", "success", "ok"):
        return 0.0 if meaning == "censored" else 0.8
    if word == "-1":
        return 0.0 if meaning == "left_censored" else 0.8
    failed = 0.3 if word in ("", "0") else 0.05
    return {"failed": failed, "censored": 0.15, "ignore": 0.35}.get(meaning, 0.9)
