"""The buttons that save and open an app's study, export its report, and hold its notes."""

from collections.abc import Callable, Mapping
from typing import Any

import traitlets

from ....core.errors import InputError
from ....io.files import limits
from ....io.study import document
from ....io.study.entries import Origin
from ..session import Session
from .assets import bundle
from .download import send_in_parts
from .upload import Receiver

Maker = Callable[[], tuple[str, bytes] | None]


class StudyBar(Receiver):
    """`files` gives a file's name and contents for each kind that `study_bar.ts` can ask for."""

    _esm = bundle("study_bar.js")

    # As study_bar.ts describes.
    app = traitlets.Unicode().tag(sync=True)
    conflict = traitlets.Unicode().tag(sync=True)
    notes = traitlets.Unicode().tag(sync=True, echo_update=False)
    status = traitlets.Unicode().tag(sync=True)
    problem = traitlets.Unicode().tag(sync=True)
    revision = traitlets.Int().tag(sync=True)
    can_undo = traitlets.Bool().tag(sync=True)
    can_redo = traitlets.Bool().tag(sync=True)

    def __init__(
        self, session: Session, files: Mapping[str, Maker], receive: Callable[[str, bytes], None]
    ) -> None:
        # A report that holds a study is a little larger than that study.
        super().__init__(most_bytes=document.MOST_STUDY_BYTES + limits.MOST_BYTES)
        self._session, self._files = session, files
        self.observe(self._noted, "notes")
        self.on_msg(self._travel)
        self.on_file(lambda name, contents: self._attempt(lambda: receive(name, contents)))
        self.on_msg(self._download)

    def show(self) -> None:
        history = self._session.history
        self.can_undo, self.can_redo = bool(history.past), bool(history.future)
        self.notes = self._notes
        self.revision += 1

    @property
    def _notes(self) -> str:
        entry = self._session.study.entries.get("about.notes")
        return entry.text if entry else ""

    def _noted(self, change: traitlets.Bunch) -> None:
        if change.new != self._notes:
            with self._session.editing("about", Origin.USER, gesture="notes") as edit:
                edit.type({"notes": change.new})

    def _travel(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        if "history" in request:
            self._session.travel(back=request["history"] == "undo")

    def _download(self, _widget: object, request: dict[str, Any], _buffers: object) -> None:
        if "download" not in request or (make := self._files.get(request.get("kind", ""))) is None:
            return
        made = None
        try:
            made = self._attempt(make, quietly=request["kind"] in ("draft", "data"))
        finally:
            name, contents = made or ("", b"")
            send_in_parts(self, request, name, contents)

    def _attempt(self, act: Maker, *, quietly: bool = False) -> tuple[str, bytes] | None:
        if not quietly:
            self.status = self.problem = self.conflict = ""
        try:
            return act()
        except InputError as error:
            self.problem = self.problem if quietly else str(error)
        except Exception as error:
            self.problem = f"That failed: {error!r}."  # which would show nowhere under Voilà
            raise
        return None
