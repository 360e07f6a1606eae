"""A programme's requirements, each with its rule for the incidents that count."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ...core.code import Expression
from ...core.errors import InputError
from ...core.wording import counted, likeness, listing, named, quoted
from ...io.programme.programme import Programme
from ...io.study.entries import Entry, Origin
from ..data.ticks import decided
from ..framework import inputs, numerals
from ..framework.fields import Field, Quantity, Role
from ..framework.origins import UsedInput
from ..framework.part import NotReady, Part, Runner
from ..framework.scope import Scope
from ..framework.tables import TableInput, rows_of
from ..framework.view import Action, Editor, Message, Prompt, View
from . import boxes, displays, rules, scores
from .workbook import Standing

Listed = list[tuple[str, dict[str, Any]]]  # each name, with its keywords for `requiring`


def _text(label: str, help: str, name: str, placeholder: str) -> Field:
    return Field(label, help, name, "text", placeholder=placeholder)


@dataclass(frozen=True, eq=False)
class Required:
    """The workbook, and what is required. `is_own` is false while either is the example's."""

    workbook: Standing
    listed: Listed
    is_own: bool

    def expression(self, *, by_name: bool) -> Expression:
        code = self.workbook.expression(by_name=by_name)
        for name, own in self.listed:
            code = code.method("requiring", name, **own)
        return code

    def rules(self) -> Iterator[str]:
        """Say which incidents count against each requirement."""
        for name, own in self.listed:
            kept = [
                f"{' or '.join(map(quoted, v))} in {quoted(h)}"
                for h, v in own.get("keep", {}).items()
            ]
            which = f"the incidents with {', and with '.join(kept)}" if kept else "every incident"
            mix = {variant: share for variant, share in own.get("variants", {}).items() if share}
            shares = [f"{k} ({share / sum(mix.values()):.0%})" for k, share in mix.items()]
            yield f"{name} counts {which}{f', on {listing(shares)}' if mix else ''}."


class RequirementsPart(Part):
    value = inputs.output(Programme)
    fact = inputs.output(Required)
    workbook = inputs.given(Standing, fact="data.fact")
    requirements = TableInput(
        "Requirements",
        [
            Field("Name", "What to call it, such as OMF.", "name", "text"),
            Field(
                "MTBF",
                "The least that is required. Leave it empty for an availability.",
                "mtbf",
                quantity=Quantity.EXPOSURE,
                placeholder="–",
            ),
            _text("Counts", "Use the tick boxes, or type as in Score: OMF, EFF.", "keep", "all"),
            Field(
                "Time up",
                "For an availability, the least share of the time that the system must be up.",
                "availability",
                quantity=Quantity.PERCENT,
                limits=(0.01, 99.999),
                placeholder="–",
            ),
            _text("Kind", "For an availability: operational or inherent.", "kind", "operational"),
            _text("Variants", "As in Cargo: 60; Tanker: 40.", "variants", "as tested"),
            _text("Growth curve", "As in DT1: 1500; DT2: 2000.", "planned", "none"),
        ],
        role=Role.REQUIREMENT,
        optional=("kind", "variants", "planned"),
        optional_label="More columns",
        wide="keep",
        file_name="requirements.csv",
    )
    per_hour = inputs.amount(
        "Use in an hour",
        "How much a unit runs in one hour of operation. Only an availability needs it.",
        placeholder="none",
    )
    edited = inputs.label_menu(
        "Boxes for", "The requirement that the boxes below belong to.", "The first", role=Role.VIEW
    )

    def __init__(self, scope: Scope, given: Mapping[str, Any], run: Runner) -> None:
        super().__init__(scope, given, run)
        # The table marks whose each cell is, so a box must not call it a default.
        for name in filter(boxes.views_a_cell, self.asked):
            self.entered[name] = replace(self.entered[name], origin=Origin.USER)

    def fields(self) -> dict[str, Field]:
        fields, entry = super().fields(), self.scope.own("requirements")
        self.rows = type(self).requirements.cells_of(entry).records
        self.counts = boxes.value_counts(self.workbook.programme) if self.workbook else {}
        self.rules: dict[int, dict[str, list[str]]] = {}
        for place, row in enumerate(self.rows):
            with suppress(InputError):  # which `compute` reports
                self.rules[place] = boxes.rule_of(row, self.counts)
        self.ruled = [h for h in self.counts if any(h in rule for rule in self.rules.values())]
        places = {
            row["name"].strip(): at for at, row in enumerate(self.rows) if row["name"].strip()
        }
        fields["edited"] = displays.menu_of(fields["edited"], list(places))
        chosen = own.text[1:] if (own := self.scope.own("edited")) else ""
        self.place = places.get(chosen, next(iter(places.values()), None))
        more = [scores.field(self.scope, header, self.counts[header]) for header in self.ruled]
        if self.workbook and entry and self.place is not None:
            row, programme = self.rows[self.place], self.workbook.programme
            more += boxes.fields(row, programme, self.counts, self.exposure_unit, entry.decimal)
        return fields | {one.name: one for one in more}

    def used_inputs(self) -> Iterator[UsedInput]:
        return (one for one in super().used_inputs() if not boxes.views_a_cell(one.name))

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        is_ticks = isinstance(entry.value, str) and decided(entry.value) is not None
        return is_ticks and boxes.parts_of(name)[0] == scores.PREFIX

    @classmethod
    def store(cls, edit: Editor, table: str, entry: Entry) -> None:
        """The boxes follow the row that is typed in."""
        old, new = (cls.requirements.cells_of(one).rows for one in (edit.scope.own(table), entry))
        changed = [row[0].strip() for row in new if row not in old and row[0].strip()]
        edit.put(table, entry)
        chosen = own.text[1:] if (own := edit.scope.own("edited")) else ""
        if len(changed) == 1 and edit.origin.is_own:
            edit.put("edited", Entry(f":{changed[0]}", Origin.DEFAULT))
        elif chosen not in (row[0].strip() for row in new):
            edit.put("edited", Entry("", Origin.DEFAULT))

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        """Move what was typed in a box to the cell that it views."""
        for name in names:
            if not boxes.views_a_cell(name) or not (typed := edit.scope.own(name)):
                continue
            edit.put(name, None)
            part = edit.part
            same = typed.decimal == part.tables["requirements"].entry.decimal
            text = typed.text if same else numerals.for_any_locale(typed.text, typed.decimal)
            if name in part.asked:
                row = boxes.typed_into(part.rows[part.place], name, text, part.counts)
                _put_row(edit, part.place, row)

    @classmethod
    def after_new_data(cls, edit: Editor) -> None:
        """Record the scores that the rules were made for, so that a new one is asked about."""
        part = edit.part
        for header in part.ruled if part.workbook and part.workbook.is_own else ():
            if scores.stated(edit.scope, header) is None:
                ticks = scores.in_force(edit.scope, header, part.counts[header])
                scores.enter(edit, header, ticks, Origin.DEFAULT)

    def _listed(self) -> Listed:
        table, found = self.tables["requirements"], {}
        for row in rows_of(table.read()):
            if (name := row["name"]) in found or not name:
                raise InputError("Give each requirement a name of its own.")
            try:
                found[name] = own = rules.keywords(row, self.per_hour, table.entry.decimal)
            except InputError as error:
                raise InputError(f"Requirement {quoted(name)}: {error.reason}") from None
            for header in (boxes.spelt(one, self.counts) for one in own.get("keep", ())):
                if ticks := scores.stated(self.scope, header):
                    own.setdefault("scores", {})[header] = [v for v, on in ticks.items() if on]
        return list(found.items())

    def compute(self) -> dict[str, Any]:
        if self.workbook is None:
            raise NotReady("Choose the programme's workbook.")
        if not (listed := self._listed()):
            raise NotReady("Add a requirement: type its name and its MTBF in “Requirements”.")
        programme = self.run([self.workbook.programme, listed], lambda _: self._applied(listed))
        is_own = self.workbook.is_own and not any(self.tables["requirements"].cells.marks)
        return {"value": programme, "fact": Required(self.workbook, listed, is_own)}

    def _applied(self, listed: Listed) -> Programme:
        programme: Programme = self.workbook.programme
        for name, own in listed:
            try:
                programme = programme.requiring(name, **own)
            except InputError as error:
                why = error.about(f"Its {_SUBJECTS.get(error.field or '', error.field)}")
                raise InputError(f"Requirement {quoted(name)}: {why}") from None
        programme.status()  # which refuses what it cannot answer
        return programme

    def left_out(self) -> Iterator[Prompt]:
        """Ask about each score that is new, and each that a rule names and no incident has."""
        for header in self.ruled:
            counts = self.counts[header]
            ticks = scores.in_force(self.scope, header, counts)
            for value in scores.new_values(self.scope, header, counts):
                yield self._about_new(header, value, ticks)
            known = {*map(likeness, counts), *(likeness(v) for v, on in ticks.items() if on)}
            kept = dict.fromkeys(v for rule in self.rules.values() for v in rule.get(header, ()))
            if odd := [value for value in kept if likeness(value) not in known]:
                accept = _entering(header, ticks | dict.fromkeys(odd, True))
                text = f"Is {named(odd)} spelt rightly? No incident has it in {quoted(header)}."
                yield Prompt(text, {"Yes, it has just not been given yet": accept})

    def _about_new(self, header: str, value: str, ticks: dict[str, bool]) -> Prompt:
        using = {at: rule for at, rule in self.rules.items() if header in rule}
        lacking = {at: rule for at, rule in using.items() if value not in rule[header]}
        actions: dict[str, Action] = {}
        for at, rule in lacking.items():
            row = {
                **self.rows[at],
                "keep": rules.rule_text(rule | {header: [*rule[header], value]}),
            }
            actions[f"Count against {row['name']}"] = partial(_put_row, place=at, row=row)
        done = "Leave out" if lacking == using else "Leave out of the rest" if lacking else "Done"
        actions[done] = _entering(header, ticks | {value: True})
        actions["It means “not yet scored”"] = _entering(header, ticks | {value: False})
        text = (
            f"{quoted(header)} has the new value {quoted(value)}, in "
            f"{counted(self.counts[header][value], 'incident')}. Until you say what it counts "
            "against, it is treated as not yet scored."
        )
        return Prompt(text, actions)

    def code(self) -> str:
        return str(self.fact.expression(by_name=True).line)

    def show(self) -> View:
        count = counted(len(self.fact.listed), "requirement")
        message = Message(f"The programme has {count}.", points=list(self.fact.rules()))
        return View(message, counted=displays.counted_by_phase(self.value))


_SUBJECTS = {"mtbf": "MTBF", "planned": "growth curve", "per_hour": "use in an hour"}


def _entering(header: str, ticks: dict[str, bool]) -> Action:
    return partial(scores.enter, header=header, ticks=ticks, origin=Origin.USER)


def _put_row(edit: Editor, place: int, row: dict[str, str]) -> None:
    table = edit.part.tables["requirements"]
    rows = [*table.cells.rows]
    rows[place] = tuple(row[name] for name in table.cells.columns)
    edit.enter("requirements", rows, table.entry.decimal)
