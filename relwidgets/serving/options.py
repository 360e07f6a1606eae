"""The options for serving, checked."""

import re
import sys
from dataclasses import dataclass

from ..core import checks
from ..core.errors import InputError
from .notebooks import Notebook, notebooks


@dataclass(frozen=True)
class Options:
    """Each is a flag of the `relwidgets` command, whose help describes it."""

    pool: int = 1
    preheat: str | None = None
    idle_minutes: float = 60
    base_url: str = "/"
    max_pages: int = 60
    fork: bool = True

    def __post_init__(self) -> None:
        checks.between("pool", self.pool, 0, 200)
        checks.between("max_pages", self.max_pages, 1, 1000)
        checks.between("idle_minutes", self.idle_minutes, 0.05, 1e5)
        if not re.fullmatch(r"/([\w~@%.+-]+/)*", self.base_url):
            raise InputError("must start and end with /, as in /reliability/.", "base_url")
        _ = self.spares

    @property
    def forks(self) -> bool:
        """Windows cannot fork, and macOS's own libraries do not survive it."""
        return self.fork and sys.platform == "linux"

    @property
    def spares(self) -> dict[Notebook | None, int]:
        """How many kernels to keep that have run each page. Those under None can run any."""
        if self.preheat is None:
            return {None: self.pool}
        known = notebooks()
        names = list(known) if self.preheat == "all" else self.preheat.split(",")
        now = {former: one.name for one in known.values() for former in one.former_names}
        names = [now.get(name, name) for name in map(str.strip, names)]
        pages = [known[checks.choice("preheat", name, list(known))] for name in names]
        return {page: self.pool for page in pages if page.code} | {None: min(self.pool, 1)}
