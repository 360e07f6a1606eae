"""The board on which one expert at a time places chips. The table of experts holds them."""

from typing import Any

import traitlets

from ....studies.beliefs.sources import chips
from ....studies.beliefs.sources.evidence import SourcesPart
from ....studies.framework.editing import Edit
from ...framework.elements.assets import bundle
from ...framework.elements.form import Editable
from ...framework.session import Session


class Roulette(Editable):
    """Shows one row of the table of experts as chips, and enters the user's changes in it."""

    _esm = bundle("roulette.js")

    # As roulette.ts describes.
    view: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)
    selected = traitlets.Int().tag(sync=True, echo_update=False)
    placed: "traitlets.List[Any]" = traitlets.List().tag(sync=True, echo_update=False)

    def __init__(self, session: Session, part_name: str) -> None:
        super().__init__(session, part_name)
        self._taken: list[Any] = []

    def show(self, part: SourcesPart) -> None:
        with self.hold_sync():
            self.view = chips.board_view(part, self.selected)
            self.selected = self.view["row"]

    def take_edit(self, edit: Edit) -> None:
        if self.placed != self._taken:
            self._taken = self.placed
            chips.place(edit, *self.placed[1:])
        if self.selected >= max(1, len(chips.experts(edit.part))):
            chips.set_chips(edit, self.selected, "")
