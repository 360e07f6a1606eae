"""The entries of the coming test that several parts view: its one budget, and its one result."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar

from ...core.wording import literal
from ...io.study.entries import Entry, Origin
from ..framework import inputs
from ..framework.fields import Field
from ..framework.part import Part
from ..framework.scope import SharedHome
from ..framework.view import Editor, Prompt

_BUDGET = SharedHome("budget", ("budget",), ("pass_mark", "sequential", "explorer"), "chosen", True)
_RESULT = ("failures", "exposure")
FAILURES, EXPOSURE = (
    SharedHome(name, _RESULT, ("posterior", "tracker"), "tracker") for name in _RESULT
)
AFFORD = "I can afford"


def budget(label: str, help: str, **options: Any) -> Any:
    return inputs.amount(label, help, home=_BUDGET, **{"placeholder": "no limit"} | options)


def give_pass_mark(study: Editor, length: float) -> None:
    """Give an example a length that limits no plan and is not shown.

    Released programs read a pass mark from the examples, and plan from them with no budget.
    """
    study["pass_mark"].put("budget", Entry(literal(length), Origin.EXAMPLE))


class ViewsBudget(Part):
    """A part with a box for the budget. In an app, that box is shown only if it is kept apart."""

    BUDGET: ClassVar[str]  # the input's name
    PURPOSE: ClassVar[str]

    @property
    def has_own_budget(self) -> bool:
        return any(one.origin is not Origin.EXAMPLE for one in _BUDGET.apart(self.scope))

    @property
    def only_for_code(self) -> bool:
        """Whether the length is the one from `give_pass_mark`."""
        return bool(_BUDGET.apart(self.scope)) and not self.has_own_budget

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        if not self.scope.alone:
            apart = self.has_own_budget
            fields[self.BUDGET] = replace(
                fields[self.BUDGET],
                label=f"Another budget, for {self.PURPOSE}" if apart else AFFORD,
                help=f"Typing in “{AFFORD}” replaces it.",
                placeholder="no limit",
                when={},
                folded=False,
                offered=apart,
            )
        return fields

    def left_out(self) -> Iterator[Prompt]:
        if self.has_own_budget and self.BUDGET in self.asked:
            part = self.scope.part
            yield Prompt(
                f"“{AFFORD}” does not apply to {self.PURPOSE}. An older study or a program gave "
                f"that another budget: {self.as_seen(self.BUDGET)}.",
                {
                    "Make that the budget": lambda edit: _BUDGET.adopt(edit.scope),
                    "Remove that budget": lambda edit: _BUDGET.rejoin(edit.scope, part),
                },
            )
