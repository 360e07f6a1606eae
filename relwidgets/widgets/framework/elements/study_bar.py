"""The buttons that save and open an app's study, export its report, and hold its notes."""

from collections.abc import Callable, Mapping
from typing import Any

import traitlets

from ....core.errors import InputError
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

    def __init__(self, files: Mapping[str, Maker], receive: Callable[[str, bytes], None]) -> None:
        super().__init__()
        self._files = files
        self.on_file(lambda name, contents: self._attempt(lambda: receive(name, contents)))
        self.on_msg(self._download)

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
