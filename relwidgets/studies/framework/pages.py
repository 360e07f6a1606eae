"""What a part says on a page: its answer, or why it has none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...core.errors import InputError
from ...core.wording import in_unit
from . import origins
from .answers import Answer, Obstacle, explained
from .blueprint import Page
from .origins import UsedInput
from .part import Part, Status
from .view import Message, Prompt, View


@dataclass(frozen=True)
class Placing:
    """Where a part is shown.

    Attributes
    ----------
    page
        The open tab, or None for a lone widget.
    pages
        All the tabs of its app.
    """

    page: Page | None = None
    pages: Sequence[Page] = ()

    def tab_of(self, part: Part) -> str:
        """Return the title of the tab on which a part is edited, unless that is the open one."""
        name = part.scope.part
        if self.page is None or part.scope.alone or self.page.edits(name):
            return ""
        return next((page.title for page in self.pages if page.edits(name)), "")

    def leads(self, answer: Answer) -> bool:
        """Return whether this is the page's answer, which speaks for the whole page."""
        return self.page is not None and self.page.shown[0] == answer.name

    def resting_on(self, answer: Answer) -> list[Answer]:
        """Return all that this part's place on the page rests on."""
        shown = self.page.shown if self.page and self.leads(answer) else [answer.name]
        kinds = answer.answers.wiring.parts
        shown = [name for name in shown if name == answer.name or not kinds[name].FOLLOWS]
        return list(dict.fromkeys(one for name in shown for one in answer.answers[name].ancestry))


class Said(NamedTuple):
    """What to draw. With no `view`, the old displays fade, or go if it is `empty`."""

    message: Message
    view: View | None = None
    empty: bool = False
    leftovers: Sequence[UsedInput] = ()


def said(answer: Answer, placing: Placing) -> Said:
    """Return what an answer says where it is shown."""
    if answer.part.is_idle():
        return Said(Message(), empty=True)
    found, unit = _said(answer, placing), answer.part.exposure_unit
    message, shows_answer = found.message, found.view is not None or found.empty
    cautions = (*(answer.page_cautions if shows_answer else ()), *message.cautions)
    message = replace(
        message,
        cautions=list(dict.fromkeys(in_unit(one, unit) for one in cautions)),
        notes=[in_unit(note, unit) for note in message.notes],
        prompts=[*_left_out(answer, placing), *message.prompts],
    )
    used = [one for above in placing.resting_on(answer) for one in above.own_inputs]
    return found._replace(
        message=message, leftovers=origins.leftovers(used) if placing.leads(answer) else ()
    )


def _said(answer: Answer, placing: Placing) -> Said:
    part, problem = answer.part, answer.problem(placing.tab_of)
    if problem and not answer.withheld and (instead := part.show_instead()):
        return Said(instead.message, instead)
    if answer.status is Status.INVALID:
        return Said(Message(problem=f"No current answer. {problem}"))
    lacking = [one for one in answer.obstacles if one.status is Status.EMPTY]
    lacking += [Obstacle(part, Status.EMPTY, words)] if (words := part.lacking()) else []
    if answer.status is Status.EMPTY or (lacking and not problem):
        return Said(Message(detail=_request(answer, placing, lacking)), empty=True)
    if problem:
        return Said(Message("Working…"))
    if answer.withheld:
        return Said(Message(detail=answer.withheld), empty=True)
    try:
        return Said(part.view.message, part.view)
    except InputError as error:  # a setting that only its displays use
        return Said(Message(problem=f"No current answer. {answer.flag(error)}"))


def _request(answer: Answer, placing: Placing, lacking: Sequence[Obstacle]) -> str:
    """Ask for what is lacking, after the requirement if that is above it and still empty."""
    page = placing.page
    if page is None or not placing.leads(answer):
        return explained(lacking, placing.tab_of)
    first = answer.answers["required"].obstacles if "required" in page.inputs else ()
    asked = explained([*(one for one in first if one.missing), *lacking], placing.tab_of)
    return f"{asked} {page.if_skipped}".strip()


def _left_out(answer: Answer, placing: Placing) -> Iterator[Prompt]:
    """The page's answer says what is not counted, for every part of the page."""
    for above in (
        placing.resting_on(answer) if placing.page is None or placing.leads(answer) else ()
    ):
        for prompt in above.part.left_out():
            yield (
                prompt.for_part(above.name)
                if above.answers is answer.answers
                else Prompt(prompt.text)
            )


def repeats(answer: Answer, lead: Answer) -> bool:
    """Return whether the page's answer has already said why this part has nothing to show."""
    if answer.obstacles:
        return set(answer.obstacles) <= set(lead.obstacles)
    return bool(answer.withheld) and bool(lead.withheld or lead.obstacles)
