"""Another app's study as the planner's earlier evidence."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from ...core.beliefs.belief import Belief
from ...core.beliefs.reliability import AnyBelief
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.wording import named, quoted
from ...io.study.entries import Entry, Origin, Study
from ..beliefs.prior import PriorPart
from ..facts import Listed
from ..framework.answers import Answers
from ..framework.blueprint import BLUEPRINTS, blueprint_of
from ..framework.fields import Field, Role
from ..framework.files import opened
from ..framework.view import Editor, Prompt

_STUDY = "study"


class OtherStudy(NamedTuple):
    """`examples` are its inputs that were still an example's."""

    belief: Belief
    unit: str
    examples: list[str]
    left_out: list[str]


def belief_from(study: Study) -> OtherStudy:
    """Compute a study's belief from its own entries, so that nothing is lost by retyping."""
    blueprint = blueprint_of(study)
    if "belief" not in blueprint.facts or blueprint.parts.get("prior") is PriorOrStudyPart:
        raise InputError(f"A study from “{blueprint.title}” has no model of the MTBF to use.")
    answers = Answers(blueprint.wiring(), opened(blueprint, study).entries)
    name, *path = blueprint.facts["belief"].split(".")
    if (answer := answers[name]).obstacles:
        raise InputError(f"It has no current answer. {answer.problem()}")
    belief = reduce(getattr, path, answer.part)
    if not isinstance(belief, Belief):
        raise InputError("It gives no belief about an MTBF, which this planner needs.")
    used = answer.all_inputs
    examples = [o.label for o in used if o.origin is Origin.EXAMPLE and o.role is Role.EVIDENCE]
    left_out = [prompt.text for one in answer.ancestry for prompt in one.part.left_out()]
    return OtherStudy(belief, answers["unit"].result(), examples, left_out)


class PriorOrStudyPart(PriorPart):
    """The entry "study" holds the other study whole."""

    other: OtherStudy | None = None

    @property
    def study(self) -> Study | None:
        entry = self.scope.own(_STUDY)
        return entry.value if entry and isinstance(entry.value, Study) else None

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        if self.study:
            options = {**fields["source"].options, _STUDY: _title(self.study)}
            fields["source"] = replace(fields["source"], options=options)
        return fields

    @classmethod
    def use_study(cls, edit: Editor, study: Study) -> None:
        """Take a study that has been read, or refuse it."""
        entry = Entry(opened(blueprint_of(study), study), Origin.USER)
        edit.put(_STUDY, entry)
        edit.set(source=_STUDY)
        other = edit.part.other or edit.part.from_study()
        if not edit["unit"].part.origin("name").is_own:
            edit["unit"].set(name=other.unit)

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        return isinstance(entry.value, Study) if name == _STUDY else super().holds(name, entry)

    @classmethod
    def upgrade(cls, edit: Editor) -> None:
        super().upgrade(edit)
        if (entry := edit.scope.own(_STUDY)) and isinstance(entry.value, Study):
            edit.put(_STUDY, Entry(opened(blueprint_of(entry.value), entry.value)))

    def from_study(self) -> OtherStudy:
        study = self.study
        assert study is not None
        other: OtherStudy = self.run([study], lambda _: belief_from(study))
        return other

    def single(self) -> AnyBelief:
        if self.source != _STUDY:
            return super().single()
        self.other = self.from_study()
        return self.other.belief

    def listed(self) -> Iterator[Listed]:
        yield from super().listed()
        if self.study:
            yield Listed(_title(self.study), "another app's study", self.source == _STUDY)

    def left_out(self) -> Iterator[Prompt]:
        yield from super().left_out()
        for text in self.other.left_out if self.other else ():
            yield Prompt(f"In the study used as evidence: {text}")

    def page_cautions(self) -> list[Caution]:
        if self.other is None:
            return list(super().page_cautions())
        unit, examples = self.other.unit, self.other.examples
        cautions = []
        if examples:
            text = (
                f"In the study used as evidence, {named(examples)} came from a worked example. "
                "Replace that in its own app, save it, and use it here again."
            )
            cautions.append(Caution("example-in-study", text))
        if unit and unit != self.exposure_unit:
            text = f"The study used as evidence is in {unit}. No number is converted: check “Unit”."
            cautions.append(Caution("other-unit", text))
        return cautions


def _title(study: Study) -> str:
    name = study.entries.get("about.name")
    if name and name.text.strip():
        return f"The study {quoted(name.text.strip())}"
    known = BLUEPRINTS.get(study.app.partition(":")[0])
    return f"A study from “{known.title if known else study.app}”"
