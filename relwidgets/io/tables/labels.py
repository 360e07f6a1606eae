"""Names of units, phases and modes: their spelling and their order."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...core.wording import likeness as likeness
from ...core.wording import listing, quoted

# Kinds of test phase, in the order that they come.
_STAGES = (
    r"ct|contractor",
    r"dt|dte|dev|development|developmental",
    r"dt ot|it|integrated|oa|lut",
    r"ot|ote|iot|iote|op|operation|operational",
    r"fot|fote|follow on",
)
_ROMAN = {
    name: n
    for n, name in enumerate(["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"], 1)
}

SortKey = tuple[tuple[int, int, str], ...]


def natural(name: str) -> SortKey:
    """2 before 10."""
    parts = re.findall(r"[0-9]{1,18}|[^\W\d_]+", name.casefold())
    return (*((0, int(p), "") if p.isdecimal() else (1, 0, p) for p in parts), (-1, 0, name))


def stage_of(name: str) -> int | None:
    """Return 1 for developmental testing, 3 for operational and so on, if the name says."""
    text = " ".join(re.findall(r"[a-z]+", name.casefold().replace("&", "")))
    stages = [i for i, stage in enumerate(_STAGES) if re.search(rf"\b({stage})\b", text)]
    return 2 if 2 in stages else max(stages, default=None)


def in_figures(name: str) -> str:
    """Return 'phase 9' for 'Phase IX'."""
    return re.sub(r"\b[ivx]+\b", lambda m: str(_ROMAN.get(m[0], m[0])), name.casefold())


def phase_order(name: str) -> tuple[int, SortKey]:
    """DT before OT, and II before IX."""
    stage = stage_of(name)
    return 1 if stage is None else stage, (*natural(in_figures(name)), (-1, 0, name))


def ordered(role: str, names: Iterable[str]) -> list[str]:
    return sorted(names, key=phase_order) if role == "phase" else sorted(names, key=natural)


def in_order(table: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    def places(key: str) -> NDArray[Any]:
        if table[key].dtype.kind == "f":
            return table[key].to_numpy()
        codes, names = pd.factorize(table[key])
        place = {name: i for i, name in enumerate(ordered(key, names))}
        return np.array([place[name] for name in names], dtype=np.int64)[codes]

    return table.iloc[np.lexsort([places(key) for key in reversed(keys)])].reset_index(drop=True)


def alike(counts: Mapping[Any, int]) -> list[list[str]]:
    """Sets of spellings that differ only in case or spacing, the commonest first."""
    groups = defaultdict(list)
    for name, _ in sorted(counts.items(), key=lambda item: (-item[1], item[0])):
        groups[likeness(str(name))].append(str(name))
    return [group for group in groups.values() if len(group) > 1]


def spelt(groups: list[list[str]]) -> str:
    return listing(" / ".join(map(quoted, group)) for group in groups)


def unify(table: pd.DataFrame, role: str, notes: list[str]) -> None:
    """Give each name one spelling."""
    if groups := alike(table[role].value_counts().to_dict()):
        first = {name: group[0] for group in groups for name in group}
        table[role] = table[role].map(first).fillna(table[role])
        notes.append(f"Spellings taken as one {role}, under the first: {spelt(groups)}.")


def note_alike_modes(modes: "pd.Series[str]", notes: list[str]) -> None:
    if groups := alike(modes.value_counts().to_dict()):
        notes.append(f"Modes that differ only in case or spacing are kept apart: {spelt(groups)}.")


def is_phase(name: str) -> bool:
    """Whether a header could be nothing but a test phase."""
    return bool(re.fullmatch(rf"({'|'.join(_STAGES)}|phase)( test)?\W*\d*", name, re.IGNORECASE))
