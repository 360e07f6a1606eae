"""The answer in words."""

from collections.abc import Sequence
from typing import Any

import traitlets

from .assets import Element, bundle


class Notice(Element):
    _esm = bundle("notice.js")

    title = traitlets.Unicode().tag(sync=True)
    message: "traitlets.Dict[str, Any]" = traitlets.Dict().tag(sync=True)

    def say(
        self,
        headline: str,
        detail: str = "",
        warning: str | Sequence[object] = "",
        *,
        points: Sequence[str] = (),
        notes: Sequence[str] = (),
        code: str = "",
    ) -> None:
        """`points` are listed in full; `notes` and `code` are folded away."""
        warning = warning if isinstance(warning, str) else " ".join(map(str, warning))
        self.message = {
            "headline": headline,
            "detail": detail,
            "warning": warning and f"Caution: {warning}",
            "points": list(points),
            "notes": list(notes),
            "code": code and f"import relwidgets as rw\n\n{code}",
        }

    def refuse(self, problem: str) -> None:
        """Take the old answer down, so that it cannot be read as current."""
        self.message = {"problem": f"No current answer. {problem}"}
