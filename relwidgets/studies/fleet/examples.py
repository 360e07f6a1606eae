"""Keep what was computed from a bundled example, so that only the first visitor waits for it."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import pandas as pd

from ...core.code import Name
from ...core.progress_callback import Reporter
from ...core.records import FailureLog

T = TypeVar("T")

_MOST_KEPT, _MOST_FAILURES, _MOST_ESS = 4, 5000, 1000  # a fit of that size holds about 25 MB
_kept: dict[object, Any] = {}


def computed(
    function: Callable[..., T],
    log: FailureLog | pd.DataFrame,
    options: Mapping[str, Any],
    progress: Reporter,
) -> T:
    """Return `function(log, **options)`. Nothing made from a user's own data is kept."""
    key = _example(log) if options["min_ess"] <= _MOST_ESS else None
    if key is None:
        return function(log, progress=progress, **options)
    key = function, key, repr(sorted(options.items()))
    result: T | None = _kept.pop(key, None)
    if result is None:
        result = function(log, progress=progress, **options)
    _kept[key] = result
    for oldest in list(_kept)[:-_MOST_KEPT]:
        _kept.pop(oldest, None)
    return result


def _example(log: FailureLog | pd.DataFrame) -> object:
    """Return an example's name, with its contents in case its tables were changed in place."""
    if not isinstance(log, FailureLog) or len(log.failures) > _MOST_FAILURES:
        return None
    name = log.expression()
    if not isinstance(name, Name):
        return None
    tables = log.failures, log.exposure, log.early_ends
    return name, *(pd.util.hash_pandas_object(table).to_numpy().tobytes() for table in tables)
