"""Feeding one widget from another."""

from functools import partial

from ...core.errors import InputError
from ...io.study.entries import same
from ...studies.framework.inputs import Declared
from ...studies.framework.wiring import Feed
from .node import Node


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
    if _feeds(target, source):
        raise InputError("would feed itself. To share a trait, use both_ways=True.", "target")
    for to, start in traits.items():
        if not target.has_trait(to) or target.traits()[to].read_only:
            raise InputError(f"is not a setting of {type(target).__name__}.", to)
        if not source.has_trait(start):
            raise InputError(f"must name a trait of {type(source).__name__}; got {start!r}.", to)
    wiring, own = target.session.wiring, target.part_name
    wiring.outside[own][source] = optional
    source.session.join(target.session)
    with target.session.held():
        for to, start in traits.items():
            if isinstance(getattr(target.part_kind, target.fed_as(to), None), Declared):
                wiring.feeds[own][target.fed_as(to)] = Feed(
                    source, (source.attribute(start),), both_ways, optional
                )
            else:
                _follow(source, start, target, to, both_ways=both_ways)
        target.session.memory.parts.clear()
        target.session.refresh()


def _feeds(first: Node, second: Node) -> bool:
    return first.current() in second.current().fed_by()


def _follow(source: Node, start: str, target: Node, to: str, *, both_ways: bool) -> None:
    """A result has no entry to read in its place, so each new value is entered, as code would."""

    def carry(giver: Node, given: str, taker: Node, taken: str, _change: object = None) -> None:
        value = getattr(giver, given)
        if not (giver.problem or same(value, getattr(taker, taken))):
            setattr(taker, taken, value)

    carry(source, start, target, to)
    source.observe(partial(carry, source, start, target, to), start)
    if both_ways:
        target.on_assigned[to] = partial(carry, target, to, source, start)
