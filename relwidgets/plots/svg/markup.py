"""SVG elements as text. Every attribute and every label is escaped here."""

import re
import unicodedata
from collections.abc import Iterable
from html import escape

import numpy as np

from ...core.kernels.compiled import Floats

TEXT_COLOUR, RULE_COLOUR, FONT_SIZE = "#222222", "#777777", 12
# What XML cannot hold, and the zero-width space that `canvas.plain` puts in.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\u200b\ud800-\udfff\ufffe\uffff]")
_NARROW, _WIDE = frozenset(" .,:;'’!|()-ijlftrI"), frozenset("mwMW%@…")


def tag(name: str, *children: str, **attributes: object) -> str:
    """Return an element. Underscores in an attribute's name become hyphens; None leaves it out."""
    written = "".join(
        f' {key.replace("_", "-")}="{_attribute(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return f"<{name}{written}>{''.join(children)}</{name}>"


def _attribute(value: object) -> str:
    return f"{round(value, 2):g}" if isinstance(value, float) else escaped(str(value))


def escaped(words: str) -> str:
    return escape(_UNWRITABLE.sub("", words))


def label(words: str, x: float, y: float, anchor: str = "start", **style: object) -> str:
    """Return one line of text, whose middle is at the height `y`."""
    return tag("text", escaped(words), x=float(x), y=y + 4.0, text_anchor=anchor, **style)


def text_width(words: str, size: float = FONT_SIZE) -> float:
    """Estimate a label's width in Arial, a little generously."""

    def width(letter: str) -> float:
        if letter in _WIDE or unicodedata.east_asian_width(letter) in "WF":
            return 1.0
        return 0.33 if letter in _NARROW else 0.74 if letter.isupper() else 0.57

    return size * sum(map(width, _UNWRITABLE.sub("", words)))


def wrapped(words: str, room: float, size: float) -> list[str]:
    lines: list[str] = []
    for word in words.split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def through(x: Floats | Iterable[float], y: Floats | Iterable[float]) -> str:
    """Return a path through the points, with a gap at any that is missing."""
    steps, command = [], "M"
    for across, down in zip(x, y, strict=True):
        if np.isfinite(across + down):
            steps.append(f"{command}{across:.1f} {down:.1f}")
            command = "L"
        else:
            command = "M"
    return "".join(steps)


def rule(x: Iterable[float], y: Iterable[float], colour: str = RULE_COLOUR) -> str:
    return tag("path", d=through(x, y), stroke=colour, fill="none")
