"""What an app is made of: its parts, its facts, its tabs and its examples."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...core.code import Script
from ...core.errors import InputError
from ...core.wording import named, quoted
from ...io.study.entries import Origin, Study
from . import inputs, origins
from .answers import Answers
from .editing import Edit
from .fields import Role
from .part import Part
from .view import Editor
from .wiring import Wiring

_LINE = 98


class Example(NamedTuple):
    """A worked example. `load` enters whatever differs from the parts' own examples."""

    id: str
    title: str
    unit: str
    load: Callable[[Editor], None]


@dataclass(frozen=True)
class Page:
    """One tab.

    Attributes
    ----------
    inputs
        The parts whose controls it shows. "view.chosen" is the form "chosen" of the part "view".
    results
        The parts whose results it shows. The first is its answer, and a tuple goes side by side.
    under_answer
        Parts whose results go between that answer's words and its plots.
    if_skipped
        What to add while the answer lacks an input, if the app can do without it.
    """

    id: str
    title: str
    inputs: Sequence[str]
    results: Sequence[str | tuple[str, ...]]
    under_answer: Sequence[str] = ()
    if_skipped: str = ""

    @property
    def shown(self) -> list[str]:
        """The parts whose results are on the page, from the top."""
        rows = (self.results[0], *self.under_answer, *self.results[1:])
        return [one for row in rows for one in (row if isinstance(row, tuple) else [row])]

    def edits(self, part: str) -> bool:
        """Return whether any of a part's inputs can be changed on this page."""
        return part in self.shown or any(one.partition(".")[0] == part for one in self.inputs)


class Unit(Part):
    """The word for the unit of exposure."""

    name = inputs.text(
        "Unit",
        "What testing is measured in: hours, miles, cycles… It changes labels, not numbers.",
        placeholder="e.g. miles",
    )
    value = inputs.output(str)

    def compute(self) -> dict[str, Any]:
        return {"value": self.name}


class About(Part):
    """The study's name, which its files take, and the rest of a report's title."""

    name = inputs.text("Study name", "", placeholder="the system's name", role=Role.VIEW)
    author = inputs.text("Author", "", placeholder="for the report", role=Role.VIEW, folded=True)
    marking = inputs.text(
        "Marking", "", placeholder="on every page, e.g. Draft", role=Role.VIEW, folded=True
    )
    notes = inputs.text("Notes", "", role=Role.VIEW, offered=False)
    value = inputs.output(str)

    def compute(self) -> dict[str, Any]:
        return {"value": self.name}


@dataclass(frozen=True, kw_only=True)
class Blueprint:
    """An app, less its widgets. Every app also has the parts "about" and "unit".

    Attributes
    ----------
    id
        Its name in a study, and that of its notebook.
    parts
        Each part, under the name that its entries and its widget go by.
    facts
        Where each fact that a part reads is found, as "part.result".
    value
        The part whose value is the app's.
    write_script
        Writes the whole job as Python. By default that is the code of the app's value.
    needed
        The part without whose answer there is no script and no report, if not that one.
    always
        The other parts that are computed whichever tab is open.
    opens_on
        The tab that an example opens on, if not the first.
    """

    id: str
    title: str
    method: str = ""
    examples: tuple[Example, ...]
    parts: Mapping[str, type[Part]]
    facts: Mapping[str, str] = field(default_factory=dict)
    pages: Sequence[Page]
    value: str
    write_script: Callable[[Script, Answers], None] | None = None
    needed: str = ""
    always: tuple[str, ...] = ()
    opens_on: str = ""

    def wiring(self) -> Wiring:
        return Wiring({"about": About, "unit": Unit, **self.parts}, self.facts)

    def started(self, example: str | None) -> Study:
        """Return the study of an example, or of a blank page."""
        known = {one.id: one for one in self.examples}
        if example is not None and example not in known:
            raise InputError(f"must be None, or one of {named(known)}.", "example")
        edit = Edit(self.wiring(), {}, Origin.EXAMPLE)
        for name in edit.wiring.parts:
            edit[name].start(example=example is not None)
        if example is not None:
            edit["unit"].set(name=known[example].unit)
            known[example].load(edit)
        return Study(self.id, edit.entries, example or "")

    def example_title(self, study: Study, answers: Answers) -> str:
        """Return the title of the example that a study still is, or "" once it is edited."""
        titles = (one.title for one in self.examples if one.id == study.example)
        return "" if origins.is_edited(answers.used_inputs()) else next(titles, "")

    def script(self, answers: Answers) -> str:
        """Return the whole job as Python. It is refused while the app's value is out of date."""
        code = answers[self.needed or self.value].code()
        if self.write_script:
            self.write_script(script := Script(), answers)
            code = str(script)
        answers.raise_fault()
        # Only what the script asked for has been computed, so these are the inputs that it uses.
        used = [one for answer in answers.found.values() for one in answer.own_inputs]
        left = [prompt.text for one in answers.found.values() for prompt in one.part.left_out()]
        said = [*origins.about_leftovers(origins.leftovers(used)), *left]
        lines = (line for text in said for line in textwrap.wrap(" ".join(text.split()), _LINE))
        return "".join(f"# {_printable(line)}\n" for line in lines) + code


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)


BLUEPRINTS: dict[str, Blueprint] = {}  # by id, so that a study finds the one that saved it


def registered(blueprint: Blueprint) -> Blueprint:
    BLUEPRINTS[blueprint.id] = blueprint
    return blueprint


def blueprint_of(study: Study) -> Blueprint:
    blueprint = BLUEPRINTS.get(study.app.partition(":")[0])
    if blueprint is None:
        raise InputError(
            f"It is a study for an app that this relwidgets lacks: {quoted(study.app)}."
        )
    return blueprint
