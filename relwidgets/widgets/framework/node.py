"""A widget that can be connected to others: it has a value, a status and cautions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache
from typing import Any, NamedTuple

import pandas as pd
import traitlets

from ...core.cautions import Caution, once
from ...core.errors import InputError
from ...core.records import cautions_of
from ...core.wording import listing
from .flow import Flow
from .origins import Basis, Origin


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


class Obstacle(NamedTuple):
    """One reason why there is no current value. `missing` means that `text` is an input's label."""

    node: "Node"
    status: Status
    text: str
    missing: bool = False


@dataclass
class Link:
    """One trait of `source`, carried to a trait of the node that holds the link."""

    source: "Node"
    source_trait: str
    target_trait: str
    both_ways: bool
    carried: object = None
    fresh: bool = True


def same(first: object, second: object) -> bool:
    """DataFrames compare cell by cell, so one is the same only as itself."""
    framed = isinstance(first, pd.DataFrame) or isinstance(second, pd.DataFrame)
    return first is second or (not framed and first == second)


@cache
def _inputs_of(kind: type["Node"]) -> frozenset[str]:
    """Return the traits that the widget's own classes add, and that can be set."""
    own = [base for base in kind.__mro__ if issubclass(base, Node)]
    return frozenset(
        name
        for base in own
        for name, trait in vars(base).items()
        if isinstance(trait, traitlets.TraitType)
        and not (trait.read_only or trait.metadata.get("sync") or name.startswith("_"))
    )


class Node(traitlets.HasTraits):
    """What every connected widget has.

    Attributes
    ----------
    status : Status
        Whether `value` is current. Read-only.
    problem : str
        Why `value` is out of date, or "" if it is current. Read-only.
    cautions : tuple of Caution
        The reasons to distrust `value`, with those of the widgets that feed this one. Read-only.
    """

    status = traitlets.UseEnum(Status, Status.CURRENT, read_only=True)
    problem = traitlets.Unicode(read_only=True)
    cautions = traitlets.Tuple(read_only=True)

    def __init__(self, *args: Any, **traits: Any) -> None:
        self.flow = Flow.for_new(self)
        self.links: list[Link] = []
        self._sources: dict[Node, bool] = {}  # with whether each is optional
        self.withheld = ""  # in an app, why the page shows no verdict though `value` is current
        self.obstacles: tuple[Obstacle, ...] = ()
        self.page_cautions: tuple[Caution, ...] = ()
        self.place = ""  # in an app, the title of its tab while another tab is open
        self._assigning: set[str] = set()
        super().__init__(*args, **traits)
        self.observe(self._noticed, list(_inputs_of(type(self))))

    def __setattr__(self, name: str, value: Any) -> None:
        if name not in _inputs_of(type(self)) or "_assigning" not in vars(self):
            super().__setattr__(name, value)
            return
        # Marked, so that a value from outside is told apart from one that the widget publishes.
        self._assigning.add(name)
        try:
            super().__setattr__(name, value)
            if name in self._assigning:
                self._confirmed(name)
        finally:
            self._assigning.discard(name)

    def set_trait(self, name: str, value: Any) -> None:
        # traitlets itself calls this for each trait that changed while notifications were held.
        if name in _inputs_of(type(self)) and not self._cross_validation_lock:
            setattr(self, name, value)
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
        with self.flow.held():
            # The value goes last, since it is read against the rest.
            for name in sorted(traits, key=lambda name: name == "value"):
                setattr(self, name, traits[name])

    def get(self, trait: str = "value") -> Any:
        """Return a trait by its name."""
        return getattr(self, trait)

    @property
    def depth(self) -> int:
        return 1 + max((source.depth for source in self._sources), default=0)

    @property
    def sources(self) -> list["Node"]:
        """The widgets that feed this one, less any optional one that has nothing to give."""
        return [
            source
            for source, optional in self._sources.items()
            if not (optional and (source.status is Status.EMPTY or source.withheld))
        ]

    def is_fed_by(self, other: "Node") -> bool:
        return other is self or any(source.is_fed_by(other) for source in self._sources)

    def ancestry(self) -> list["Node"]:
        """Return the widgets that this one rests on, from the top down, ending with itself."""
        above = (node for source in self.sources for node in source.ancestry())
        return [*dict.fromkeys(above), self]

    def bases(self) -> list[Basis]:
        """Return this widget's own inputs that are in use."""
        return []

    def all_bases(self, *others: "Node") -> list[Basis]:
        """Return the inputs that this widget, or any of these others, rests on."""
        nodes = dict.fromkeys(node for one in (self, *others) for node in one.ancestry())
        return [basis for node in nodes for basis in node.bases()]

    def clear_example(self) -> None:
        """Clear each of this widget's inputs that is still an example's, in use or not."""
        for basis in self.bases():
            if basis.origin is Origin.EXAMPLE:
                basis.clear()

    def attach(self, source: "Node", links: Sequence[Link], optional: bool) -> None:
        """Take on the links that `connect` has made."""
        self.links += links
        self._sources[source] = optional

    def pull(self) -> None:
        sources = self.sources
        for link in self.links:
            value = link.source.get(link.source_trait) if link.source in sources else None
            if link.fresh or not same(value, link.carried):
                link.carried, link.fresh = value, False
                if value is not None or self.traits()[link.target_trait].allow_none:
                    self._publish(**{link.target_trait: value})
                self._received(link.target_trait, value)

    def reset(self, *, to_example: bool) -> None:
        """Put every input back to its default, or to its declared example."""
        for link in self.links:
            link.fresh = True

    def to_code(self) -> str:
        raise NotImplementedError

    def close(self) -> None:
        """Leave the flow, so that nothing keeps this widget alive."""
        if "flow" in vars(self):  # Python also calls this on a widget whose building failed
            self.flow.members[:] = [one for one in self.flow.members if one is not self]

    def settle(self) -> None:
        raise NotImplementedError

    def _received(self, name: str, value: Any) -> None:
        """React to a trait's new value, which came from code or down a link."""

    def _assigned(self, name: str, value: Any) -> None:
        self._received(name, value)

    def _confirmed(self, name: str) -> None:
        """React to a trait being set from code to the value that it had."""

    def _noticed(self, change: traitlets.Bunch) -> None:
        if change.name in self._assigning:
            self._assigning.remove(change.name)
            self._take(change.name, change.new)

    def _take(self, name: str, value: Any) -> None:
        with self.flow.held():
            self._assigned(name, value)
            for link in self.links:
                if link.target_trait == name and link.both_ways:
                    setattr(link.source, link.source_trait, value)
            self.flow.run()

    def _publish(self, **traits: Any) -> None:
        for name, value in traits.items():
            traitlets.HasTraits.set_trait(self, name, value)

    def _obstacles_above(self) -> list[Obstacle]:
        return list(dict.fromkeys(one for source in self.sources for one in source.obstacles))

    def _conclude(
        self, obstacles: Iterable[Obstacle], own_cautions: Iterable[Caution] = ()
    ) -> None:
        """Publish the status, the problem and the cautions."""
        self.obstacles = tuple(obstacles)
        self.page_cautions = once(*(one.page_cautions for one in self.sources), own_cautions)
        status = max(
            (one.status for one in self.obstacles), key=list(Status).index, default=Status.CURRENT
        )
        values = [getattr(self, "value", None), *(link.carried for link in self.links)]
        own = (getattr(value, "cautions", None) or cautions_of(value) for value in values)
        cautions = once(*own, self.page_cautions)
        problem = self._explained([one for one in self.obstacles if one.status is status])
        self._publish(status=status, problem=problem, cautions=cautions)

    def _explained(self, obstacles: Sequence[Obstacle]) -> str:
        def tab(one: Obstacle) -> str:
            elsewhere = one.node is not self and one.status in (Status.EMPTY, Status.INVALID)
            return one.node.place if elsewhere else ""

        sentences = []
        for place in dict.fromkeys(map(tab, obstacles)):
            here = [one for one in obstacles if tab(one) == place]
            labels = dict.fromkeys(f"“{one.text}”" for one in here if one.missing)
            texts = [f"Enter {listing(labels)}."] if labels else []
            texts += dict.fromkeys(one.text for one in here if not one.missing)
            sentences.append(f"On the {place} tab: {' '.join(texts)}" if place else " ".join(texts))
        return " ".join(sentences)


def connect(
    source: Node, target: Node, /, *, both_ways: bool = False, optional: bool = False, **traits: str
) -> None:
    """Feed one widget from another.

    Unlike `traitlets.link`, this carries the source's status and cautions with its value. While
    the source has a problem, the target takes its own answer down and says why. An input that is
    fed in this way leaves the target's form.

    Parameters
    ----------
    source, target : widget
        Any two widgets of `relwidgets.widgets`.
    both_ways : bool
        Whether setting the target's trait from code sets the source's too.
    optional : bool
        Whether the target does without the source, and gets None, while that is left empty.
    **traits : str
        For each trait of the target, the name of the source's trait that feeds it.

    Examples
    --------
    >>> from relwidgets.widgets import PlanExplorer, PriorElicitor, connect
    >>> prior, explorer = PriorElicitor(), PlanExplorer()
    >>> connect(prior, explorer, belief="value")
    >>> prior.exposure = -1
    >>> explorer.status
    <Status.INVALID: 'invalid'>
    """
    for name, node in (("source", source), ("target", target)):
        if not isinstance(node, Node):
            raise InputError("must be one of relwidgets' widgets.", name)
    if source.is_fed_by(target):
        raise InputError("would feed itself. To share a trait, use both_ways=True.", "target")
    for to, start in traits.items():
        if not target.has_trait(to) or target.traits()[to].read_only:
            raise InputError(f"is not a setting of {type(target).__name__}.", to)
        if not source.has_trait(start):
            raise InputError(f"must name a trait of {type(source).__name__}; got {start!r}.", to)
    source.flow.absorb(target.flow)
    links = [Link(source, start, to, both_ways) for to, start in traits.items()]
    target.attach(source, links, optional)
    source.flow.run()
