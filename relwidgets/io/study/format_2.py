"""From format 2, where each widget held its own copy of a fact, to one entry for each fact."""

from typing import Any

from ...core.errors import InputError
from .data import expect, texts

Document = dict[str, Any]

_KEYS = {"format", "version", "made_by", "app", "notes", "example", "earlier", "data", "evidence"}
_KEYS_OF_INPUTS = {"fields", "grids", "origins"}
_PHASED = ("projection.", "log_source.")
_RESULT = ("failures", "exposure")


def from_2(whole: Document) -> Document:
    if set(whole) != _KEYS | _KEYS_OF_INPUTS:
        raise InputError("The study is damaged: its parts are not those of its format.")
    entries = _entries(whole) | {"about.notes": {"text": expect(whole, "notes", str)}}
    if whole["data"] is not None:
        origin = (whole["origins"] or {}).get("data", {}).get("value")
        entries["data.source"] = {"data": whole["data"], **({"origin": origin} if origin else {})}
    if whole["evidence"] is not None:
        entries |= {"prior.study": {"study": whole["evidence"]}, "prior.source": {"text": "study"}}
    if "explorer.objective" in entries:
        entries["required.objective"] = entries.pop("explorer.objective")
    _one_budget(entries)
    _one_result(entries)
    _list_phases(entries, [_entries(phase) for phase in expect(whole, "earlier", list)])
    kept = {name: whole[name] for name in ("format", "version", "made_by", "app", "example")}
    return kept | {"entries": entries}


def _entries(inputs: Any) -> Document:
    fields = _by_part(inputs, "fields")
    origins = {} if inputs.get("origins") is None else _by_part(inputs, "origins")
    entries: Document = {}
    for part, typed in fields.items():
        for name, text in typed.items():
            origin = origins.get(part, {}).get(name)
            entries[f"{part}.{name}"] = {"text": text, **({"origin": origin} if origin else {})}
    for key in expect(inputs, "grids", dict):
        grid, origin = expect(inputs["grids"], key, dict), origins.get(key, {}).get("cells")
        if expect(grid, "rows", list):
            entries[key] = grid | ({"origin": origin} if origin else {})
    return entries


def _by_part(stored: Any, key: str) -> dict[str, dict[str, str]]:
    parts = expect(stored, key, dict)
    for name in parts:
        texts(name, list(expect(parts, name, dict).values()))
    return parts


def _text(entry: Document | None) -> str:
    return texts("text", [(entry or {}).get("text", "")])[0].strip()


def _is_own(entry: Document | None) -> bool:
    return bool(_text(entry)) and (entry or {}).get("origin") not in ("example", "default")


def _one_budget(entries: Document) -> None:
    """The budget that decided the saved answer is in force. Any other is kept apart."""
    blank = {"text": "", "origin": "default"}
    keys = "explorer.max_exposure", "pass_mark.exposure", "sequential.max_exposure"
    if not set(keys) & set(entries):
        return
    longest, afforded, latest = (entries.pop(key, blank) for key in keys)
    stopping, budget = _text(entries.get("sequential.stopping")), longest
    picked = _text(entries.get("explorer.exposure"))
    if stopping == "evidence" and _text(latest):
        budget = latest
    elif not _text(longest) and picked and picked == _text(afforded) and stopping != "evidence":
        budget = longest = afforded
    entries["test.budget"] = budget
    if _text(longest) != _text(budget):
        entries["explorer.budget"] = longest
    for part, own in (("pass_mark", afforded), ("sequential", latest)):
        if _text(own) not in ("", _text(budget)):
            entries[f"{part}.budget"] = own
    if stopping == "classical" and _text(budget):  # which no budget limited
        entries.setdefault("sequential.budget", blank)


def _one_result(entries: Document) -> None:
    """Two results that differ are both kept: the progress so far, and the final result."""
    so_far, final = (
        {name: entries.pop(key) for name in _RESULT if (key := f"{part}.{name}") in entries}
        for part in ("tracker", "posterior")
    )
    listed = sum(
        any(texts("tracker.times", row)) for row in entries.get("tracker.times", {}).get("rows", ())
    )
    stops_early = _text(entries.get("sequential.stopping")) not in ("", "never")
    if stops_early and (listed or _is_own(so_far.get("exposure"))):  # the list was the count
        count = _text(so_far.get("failures")) if _is_own(so_far.get("failures")) else ""
        if not (count.isdecimal() and len(count) < 10 and int(count) > listed):
            so_far["failures"] = {"text": str(listed)}
    typed, ended = ([_text(one.get(name)) for name in _RESULT] for one in (so_far, final))
    own_progress, own_final = (any(map(_is_own, one.values())) for one in (so_far, final))
    if not any(typed) or (own_final and not own_progress):
        so_far, final = final, {}
    elif typed == ended or not any(ended) or (own_progress and not own_final):
        final = {}
    entries |= {f"test.{name}": entry for name, entry in so_far.items()}
    entries |= {f"posterior.{name}": entry for name, entry in final.items()}


def _list_phases(entries: Document, earlier: list[Document]) -> None:
    """Each finished phase held a copy of every input. Only its own are needed."""
    if not (earlier or "log_source.phase" in entries):
        return
    last = {key: entries.pop(key) for key in list(entries) if key.startswith(_PHASED)}
    for number, phase in enumerate([*earlier, last], 1):
        if number > 1:
            phase.setdefault("projection.method", {"text": "earlier", "origin": "default"})
        phase.setdefault("log_source.phase", {"text": "unused", "origin": "default"})
        ending = f"#{number}" if number > 1 else ""
        entries |= {key + ending: one for key, one in phase.items() if key.startswith(_PHASED)}
    count = {"text": str(len(earlier) + 1), "origin": "default"}
    entries |= {"phases.count": count, "phases.shown": count}
