"""One step from a study's entries to an answer."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from enum import StrEnum, auto
from functools import cache, partial
from typing import Any, ClassVar, Self, TypeVar

from ...core.caching import cached_property
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.growth.table import Fault
from ...core.progress_callback import Reporter
from ...core.wording import counted
from ...io.study.entries import Entry, Held, Origin, UserFile
from . import inputs
from .example_cells import any_own
from .fields import FROM_CODE, Field, Quantity, Role
from .inputs import Output, Typed
from .origins import UsedInput
from .scope import PHASE_COUNT, Home, Scope
from .tables import ReadTable, TableInput, Values
from .view import Editor, Prompt, View

T = TypeVar("T")
Runner = Callable[[Sequence[object], Callable[[Reporter], Any]], Any]


class Status(StrEnum):
    """Whether a widget's `value` follows from its inputs as they now are, and if not, why.

    `CURRENT` means that it does. `WORKING` means that a fit is running, `EMPTY` that an input has
    not been given yet, and `INVALID` that an input cannot be used. `PAUSED` means that the widget
    is in a closed tab of an app.
    """

    CURRENT = auto()
    WORKING = auto()  # a fit is running
    EMPTY = auto()  # an input has not been given yet
    INVALID = auto()  # an input cannot be used
    PAUSED = auto()  # it is in a closed tab of an app


class NotReady(InputError):
    """Raised where there is no value yet, though nothing is wrong with any input."""

    def __init__(self, reason: str, status: Status = Status.EMPTY) -> None:
        super().__init__(reason)
        self.status = status


def declarations(kind: type, of: type[T]) -> dict[str, T]:
    """Return what a class and its bases declare, of one sort, by name."""
    return _declarations(kind.__mro__, of.__mro__)


@cache
def _declarations(bases: tuple[type, ...], of: tuple[type, ...]) -> dict[str, Any]:
    found = {name: one for base in reversed(bases) for name, one in vars(base).items()}
    return {name: one for name, one in found.items() if isinstance(one, of[0])}


class Part:
    """Declares some inputs, and computes results from them alone.

    An instance holds one reading of those inputs, under their names, and then what `compute`
    gave. It is made again whenever any of them changes, so it remembers nothing.

    Attributes
    ----------
    asked : dict of Field
        The fields that it read.
    entered : dict of Entry
        Each field's text, with its origin.
    typed : dict
        The value of each field that could be read.
    tables : dict of ReadTable
        Every table, in use or not.
    errors : list of InputError
        What could not be read, among the inputs in use.
    """

    TITLE: ClassVar[str] = ""  # of its results
    FORM_TITLE: ClassVar[str] = ""
    PHASED: ClassVar[bool] = False  # whether it has entries in each phase
    FOLLOWS: ClassVar[bool] = False  # it has no entries, so the page's answer need not wait for it

    value: Any = None
    withheld = ""  # why its page must show no verdict, though it has a value
    hints: Mapping[str, str] = {}  # what to say beside a field that would settle its problem
    exposure_unit = inputs.given(str, "hours", fact="unit.name", edits=True)

    def __init__(self, scope: Scope, given: Mapping[str, Any], run: Runner) -> None:
        self.scope, self.given, self.run = scope, given, run
        self.outputs: dict[str, Any] | None = None
        self.errors: list[InputError] = []
        self.typed: dict[str, Any] = {}
        vars(self).update(dict.fromkeys(declarations(type(self), Output)))
        vars(self).update(dict.fromkeys(declarations(type(self), Typed)), **given)
        self.asked = {name: one for name, one in self.fields().items() if name not in given}
        self.entered = {name: self._entered(name, one) for name, one in self.asked.items()}
        self._read_fields()
        self.tables = {
            name: ReadTable(
                one, self.table_entry(name), self.exposure_unit, partial(self.faults, name)
            )
            for name, one in declarations(type(self), TableInput).items()
        }
        self.errors += [InputError(t.problem) for t in self.tables_in_use().values() if t.problem]

    # What a subclass writes.

    def compute(self) -> dict[str, Any]:
        """Return the results, `value` among them. Raise `NotReady` while an input is lacking."""
        raise NotImplementedError

    def show(self) -> View:
        """Return the results as words, tables and figures."""
        return View()

    def show_instead(self) -> View | None:
        """Return what to show while there is no result, if that is more than the reason."""
        return None

    def code(self) -> str:
        return "None" if self.value is None else str(self.value.to_code())

    def fields(self) -> dict[str, Field]:
        """Return the fields to read. It can use the inputs that were given, but no typed ones."""
        declared = declarations(type(self), Typed)
        return {name: replace(one.field, name=name) for name, one in declared.items()}

    def uses(self, table: str) -> bool:
        return True

    def table_entry(self, table: str) -> Entry | None:
        """Return a table's entry, with any rows that follow from the other inputs."""
        return self.scope.own(table)

    def faults(self, table: str, values: Values) -> Iterable[Fault]:
        """Return the faults between a table's cells."""
        return ()

    def remark(self, table: str) -> str:
        """Return what to say under a table."""
        return ""

    def page_cautions(self) -> Iterable[Caution]:
        """Return cautions that `value` does not hold, for this part and all that it feeds."""
        return ()

    def left_out(self) -> Iterable[Prompt]:
        """Name whatever the user entered that does not count. Every answer below says so."""
        return ()

    def lacking(self) -> str:
        """Return what to ask for, where the part has a value though nothing has been entered."""
        return ""

    def is_idle(self) -> bool:
        """Return whether the part has nothing to do in this study, and so stays off the page."""
        return False

    def ignores(self, source: str) -> bool:
        """Return whether the results owe nothing to a part that feeds this one."""
        return False

    def open_file(self, edit: Editor, table: str, file: UserFile) -> str:
        """Fill a table from a file, and return what to say about that."""
        raise NotImplementedError

    @classmethod
    def load(cls, edit: Editor, name: str, value: Any) -> None:
        """Enter the inputs that give this result, which was set from code."""

    @classmethod
    def store(cls, edit: Editor, table: str, entry: Entry) -> None:
        """Keep a table that has been edited or replaced."""
        edit.put(table, entry)

    @classmethod
    def after_typing(cls, edit: Editor, names: Collection[str]) -> None:
        """Make any edit that goes with the user's to these fields."""

    @classmethod
    def after_new_data(cls, edit: Editor) -> None:
        """Make any edit that goes with the user's giving new data to a part above."""

    @classmethod
    def upgrade(cls, edit: Editor) -> None:
        """Finish the opening of a study of format 1 or 2, once its origins are known."""

    @classmethod
    def holds(cls, name: str, entry: Entry) -> bool:
        """Return whether a study may have this entry, which the part does not declare."""
        return False

    # What the framework reads.

    @cached_property
    def view(self) -> View:
        return self.show()

    @cached_property
    def each_phase(self) -> list[Self]:
        """This part as it is read in each phase, in order."""
        phases = []
        for number in range(1, self.scope.number(PHASE_COUNT) + 1 if self.PHASED else 2):
            scope = Scope(self.scope.entries, self.scope.part, number)
            scope.seen = self.scope.seen
            phases.append(
                self if number == self.scope.phase else type(self)(scope, self.given, self.run)
            )
        return phases

    @property
    def in_phase(self) -> str:
        """The words that follow a label, where there are several phases."""
        return (
            f", in phase {self.scope.phase}"
            if self.PHASED and self.scope.number(PHASE_COUNT) > 1
            else ""
        )

    def in_use(self) -> dict[str, Field]:
        """Return the fields that the other entries do not hide."""
        texts = {name: entry.text for name, entry in self.entered.items()}
        texts |= {name: "" if v is None else "given" for name, v in self.given.items()}
        return {name: one for name, one in self.asked.items() if one.is_in_use(texts)}

    def tables_in_use(self) -> dict[str, ReadTable]:
        return {name: table for name, table in self.tables.items() if self.uses(name)}

    def origin(self, name: str) -> Origin:
        return self.entered[name].origin if name in self.entered else Origin.DEFAULT

    def as_seen(self, name: str) -> str:
        return self.asked[name].as_seen(self.entered[name].text)

    def key(self, name: str) -> str:
        return self.home(name).key(self.scope, name)

    @classmethod
    def home(cls, name: str) -> Home:
        declared = declarations(cls, Typed).get(name)
        return declared.home if declared else Home()

    def used_inputs(self) -> Iterator[UsedInput]:
        """Yield this phase's inputs that are in use."""
        for name, one in self.in_use().items():
            text = self.as_seen(name)
            text += "%" if one.quantity is Quantity.PERCENT and not text.endswith("%") else ""
            yield self.used(name, one.label, text, one.role, self.origin(name))
        for name, table in self.tables_in_use().items():
            title, role, origin = table.declared.title, table.declared.role, table.entry.origin
            if marked := sum(map(bool, table.cells.marks)):
                whose = origin if origin is Origin.UNCONFIRMED else Origin.EXAMPLE
                yield self.used(name, title, counted(marked, "row"), role, whose)
            if any_own(table.cells):
                yield self.used(name, title, "", role, Origin.USER)

    def used(self, name: str, label: str, text: str, role: Role, origin: Origin) -> UsedInput:
        scope, label = self.scope, label + self.in_phase
        return UsedInput(label, text, role, origin, self.key(name), scope.part, name, scope.phase)

    def _entered(self, name: str, one: Field) -> Entry:
        entry = self.home(name).get(self.scope, name)
        if entry is None:  # as in a study from before this input existed
            own = one.older not in (None, one.default) and one.role is not Role.VIEW
            text = one.text(one.default if one.older is None else one.older)
            return Entry(text, Origin.STUDY if own else Origin.DEFAULT)
        if not isinstance(entry.value, Held):
            return entry
        if one.kind == "number":
            return Entry(one.text(entry.value.value), entry.origin)
        self.typed[name] = entry.value.value
        return Entry(FROM_CODE, entry.origin)

    def _read_fields(self) -> None:
        in_use, declared = self.in_use(), declarations(type(self), Typed)
        for name, one in self.asked.items():
            entry = self.entered[name]
            try:
                if name not in self.typed:
                    self.typed[name] = one.parse(entry.text, entry.decimal, self.exposure_unit)
            except InputError as error:
                self.errors += [error] if name in in_use else []
        vars(self).update({name: one for name, one in self.typed.items() if name in declared})
