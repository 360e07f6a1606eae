"""A widget that views one part of a study. Its traits show that part's entries and results."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import Any, ClassVar, Self

import traitlets

from ...core.errors import InputError
from ...io.study.entries import Origin, Study, same
from ...studies.framework.answers import Answer
from ...studies.framework.editing import Edit
from ...studies.framework.frames import linkable
from ...studies.framework.inputs import Given, Output, Typed
from ...studies.framework.part import Part, Status, declarations
from ...studies.framework.view import Action
from ...studies.framework.wiring import Wiring
from .job import Job
from .session import Session
from .traits import trait_for

_ALONE = "widget"  # the name of the one part in a lone widget's study
_HIDDEN = ("fact",)  # for other parts, and not for users
_binding: ContextVar[tuple[Session, str] | None] = ContextVar("binding", default=None)
WIDGETS: dict[type[Part], type["Node"]] = {}  # the widget for each part


class Node(traitlets.HasTraits):
    """What every widget has. A subclass names its `PART`, and gets a trait for each declaration.

    Attributes
    ----------
    status : Status
        Whether `value` is current. Read-only.
    problem : str
        Why `value` is out of date, or "" if it is current. Read-only.
    cautions : tuple of Caution
        The reasons to distrust `value`, with those of the widgets that feed this one. Read-only.
    """

    PART: ClassVar[type[Part]] = Part
    _NO_TRAIT: ClassVar[tuple[str, ...]] = ()  # the declarations that only other parts use
    _VIEWED: ClassVar[dict[str, Typed | Given | Output]] = {}

    status = traitlets.UseEnum(Status, Status.CURRENT, read_only=True)
    problem = traitlets.Unicode(read_only=True)
    cautions = traitlets.Tuple(read_only=True)
    job: Job | None = None
    value: Any
    exposure_unit: Any

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "PART" not in vars(cls):
            return
        WIDGETS.setdefault(cls.PART, cls)
        declared = {
            name: getattr(cls.PART, name)
            for of in (Typed, Given, Output)
            for name in declarations(cls.PART, of)
        }
        cls._VIEWED = {k: one for k, one in declared.items() if k not in (*_HIDDEN, *cls._NO_TRAIT)}
        for name in cls._VIEWED.keys() - vars(cls).keys():
            setattr(cls, name, trait := trait_for(cls._VIEWED[name]))
            trait.class_init(cls, name)

    @classmethod
    def viewing(cls, session: Session, name: str) -> Self:
        """Return a widget for a part of a study that is already open."""
        token = _binding.set((session, name))
        try:
            return cls()
        finally:
            _binding.reset(token)

    def _bind(self, part: type[Part] | None = None) -> None:
        """Take the study that the widget is being made for, or else start a small one."""
        self._unannounced: dict[str, Any] = {}  # the old value of each trait that has changed
        self.on_assigned: dict[str, Callable[[], None]] = {}  # called as code sets each trait
        binding = _binding.get()
        self._alone = binding is None
        if binding is None:
            edit = Edit(Wiring({_ALONE: part or self.PART}, {}), {}, Origin.DEFAULT)
            edit.start(example=part is None)
            binding = Session(edit.wiring, Study("", edit.entries)), _ALONE
        self.session, self.part_name = binding
        self.part_kind = self.session.wiring.parts[self.part_name]

    def _open(self, traits: Mapping[str, Any]) -> None:
        """Finish building: start to follow the study, and take the traits that were given."""
        self.session.viewers.setdefault(self.part_name, []).append(self)
        if self._alone:
            self.update(**{k: v for k, v in traits.items() if k != "value" or v is not None})
            self.session.opening = False

    def __setattr__(self, name: str, value: Any) -> None:
        if self._edits(name):
            self.update(**{name: value})
        else:
            super().__setattr__(name, value)

    def set_trait(self, name: str, value: Any) -> None:
        # traitlets itself calls this for each trait that changed while notifications were held.
        if self._edits(name) and not self._cross_validation_lock:
            self.update(**{name: value})
        else:
            super().set_trait(name, value)

    def update(self, **traits: Any) -> None:
        """Set several traits, and compute once.

        Parameters
        ----------
        **traits
            The new values, by name.
        """
        unknown = [name for name in traits if not self.has_trait(name)]
        if unknown:
            raise InputError(f"is not a setting of {type(self).__name__}.", unknown[0])
        with self.editing(Origin.CODE) as edit:
            own = {k: self._validated(k, v) for k, v in traits.items() if self._edits(k)}
            for name in traits.keys() - own.keys():
                setattr(self, name, traits[name])
            self._enter(edit, own)
            for name, value in own.items():  # which stays even if it gives no answer
                self._publish(name, value)
                if name in self.on_assigned:
                    self.on_assigned[name]()

    def to_code(self) -> str:
        """Return Python that rebuilds `value` without the widget.

        Returns
        -------
        str
            Code to run after `import relwidgets as rw`. It is refused while there is a `problem`.
        """
        if self.problem:
            raise InputError(f"The value is out of date. {self.problem}")
        return self.current().code()

    def close(self) -> None:
        """Stop following the study, so that nothing keeps this widget alive."""
        if "session" in vars(self):  # Python also calls this on a widget whose building failed
            self.session.leave(self)

    def current(self) -> Answer:
        return self.session.answers[self.part_name]

    def editing(
        self, origin: Origin = Origin.USER, gesture: object = None
    ) -> AbstractContextManager[Edit]:
        return self.session.editing(self.part_name, origin, gesture)

    def act(self, action: Action) -> None:
        """Do what a button, a click or a drag stands for."""
        with self.editing() as edit:
            action(edit)

    def attribute(self, trait: str) -> str:
        """Return the name under which the part holds a trait's value."""
        return trait

    def fed_as(self, trait: str) -> str:
        """Return the name of the part's input that a trait stands for, when it is fed."""
        return trait

    def bring_up_to_date(self, *, afresh: bool) -> None:
        """Show the study as it now is. While there is no answer, the traits keep the last one.

        With `afresh`, the study is another one, so no old result outlives its inputs.
        """
        answer = self.current()
        for name, declared in self._VIEWED.items():
            if answer.has(name):
                self._publish(name, answer.result(name))
            elif afresh or (isinstance(declared, Typed) and answer.is_blank(name)):
                self._publish(name, declared.default if isinstance(declared, Output) else None)
        self._publish("status", answer.status)
        self._publish("problem", answer.problem(self.session.placing.tab_of))
        self._publish("cautions", answer.cautions)

    def announce(self) -> None:
        """Tell observers of each trait that has changed, now that all of them are set."""
        while self._unannounced:
            name = next(iter(self._unannounced))
            old, new = self._unannounced.pop(name), getattr(self, name)
            if not same(old, new):
                self.notify_change(
                    traitlets.Bunch(name=name, old=old, new=new, owner=self, type="change")
                )

    def _edits(self, name: str) -> bool:
        declared = self._VIEWED.get(name)
        settable = declared.settable if isinstance(declared, Output) else declared is not None
        return settable and "session" in vars(self)

    def _validated(self, name: str, value: Any) -> Any:
        trait = getattr(type(self), name)
        value = None if value is None and trait.allow_none else trait.validate(self, value)
        return linkable(value) if name == "value" else value

    def _enter(self, edit: Edit, traits: Mapping[str, Any]) -> None:
        edit.set(**traits)

    def _publish(self, name: str, value: Any) -> None:
        """Set a trait in silence. traitlets would tell its observers at once."""
        trait = getattr(type(self), name)
        if value is None and not trait.allow_none:
            value = trait.default(self)
        self._unannounced.setdefault(name, getattr(self, name))
        self._trait_values[name] = value


def widget_for(part: type[Part]) -> type[Node] | None:
    return next((WIDGETS[base] for base in part.__mro__ if base in WIDGETS), None)
