"""Which parts of an app a report may speak of, and what it must say about the rest."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...widgets import DegradationPicker, PassMarkView, RequirementPicker
from ...widgets.framework import origins
from ...widgets.framework.fields import Role
from ...widgets.framework.node import Node, Status
from ...widgets.framework.origins import Basis, Origin

if TYPE_CHECKING:
    from ..framework.app import App

# These say nothing alone, so they are reported only with an answer that rests on them.
_SUPPORTING = (RequirementPicker, DegradationPicker)


def reported(app: "App") -> list[Node]:
    """Return the parts whose values are current and are not the example's, from the top down."""
    edited = origins.is_edited(app.bases())
    usable = [
        part
        for part in sorted(app.parts.values(), key=lambda part: part.depth)
        if part not in (app.about, app.unit)
        and not (part.problem or part.withheld or _is_unasked(part, edited))
    ]
    answers = [part for part in usable if not isinstance(part, _SUPPORTING)]
    return [part for part in usable if any(answer.is_fed_by(part) for answer in answers)]


def _results(part: Node) -> list[Basis]:
    return [basis for basis in part.bases() if basis.role is Role.RESULT]


def _is_unasked(part: Node, edited: bool) -> bool:
    """Return whether a part would speak of a test result or a budget that nobody entered."""
    if results := _results(part):
        return not any(basis.origin.is_own for basis in results)
    budget = isinstance(part, PassMarkView)
    return budget and edited and not any(basis.origin.is_own for basis in part.bases())


def example_notice(app: "App") -> str:
    """Return the words that head a report of a worked example, or "" for the user's own."""
    if not app.example or origins.is_edited(app.bases()):
        return ""
    return (
        f"This is a worked example: {app.examples[app.example].title}. Its numbers say nothing "
        "about any system of yours."
    )


def leftover_cautions(app: "App", parts: Sequence[Node]) -> list[str]:
    """Name each of the example's inputs that a reported answer rests on."""
    used = {(basis.label, basis.text) for part in (app.unit, *parts) for basis in part.bases()}
    left = [one for one in origins.leftovers(app.bases()) if (one.label, one.text) in used]
    cautions = []
    for origin, opening in (
        (Origin.EXAMPLE, "These inputs are still the worked example's, and the answers use them"),
        (Origin.UNCONFIRMED, "These inputs equal the worked example's, and may not be your own"),
    ):
        named = [f"{o.label} ({o.text})" if o.text else o.label for o in left if o.origin is origin]
        if named:
            cautions.append(f"{opening}: {'; '.join(named)}.")
    return cautions


def omissions(app: "App", parts: Sequence[Node]) -> list[str]:
    """Say why something that the user would look for is not in the report, each cause once."""
    reasons: dict[str, str] = {}
    for page in app.pages.values():
        for part in page.shown:
            if part not in parts and (reason := _why_left_out(part)):
                reasons.setdefault(reason, page.title)
    return [
        f"{f'The {title} tab' if title else 'Part of the page'} is left out, in whole or in part. "
        f"{reason}"
        for reason, title in reasons.items()
    ]


def _why_left_out(part: Node) -> str:
    results = _results(part)
    if results and not any(basis.origin.is_own for basis in results):
        if any(basis.origin is Origin.UNCONFIRMED for basis in results):
            return "A test result equals the worked example's. If it is yours, keep it in the app."
        return ""
    if part.status is Status.INVALID:
        return " ".join(one.text for one in part.obstacles if one.status is Status.INVALID)
    if part.problem:
        return part.problem if results else ""
    return part.withheld
