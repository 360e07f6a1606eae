"""The `progress` argument of long work."""

import sys
from collections.abc import Callable

from .errors import InputError

Reporter = Callable[[int, int], object]  # of the work done, and that planned


def _to_terminal(done: int, planned: int) -> None:
    sys.stderr.write(f"\r{done:,} of {planned:,} done" + "\n" * (done == planned))
    sys.stderr.flush()


def reporter(progress: Reporter | bool | None) -> Reporter:
    if callable(progress):
        return progress
    if not isinstance(progress, bool | None):
        raise InputError("must be True, False, or a function of (done, planned).", "progress")
    return _to_terminal if progress else lambda _done, _planned: None
