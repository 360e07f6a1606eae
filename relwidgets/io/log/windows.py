"""Checking a finished log's failures against the windows in which its units were watched."""

import pandas as pd

_SERIES = ["unit", "phase"]


def unwatched(failures: pd.DataFrame, windows: pd.DataFrame) -> pd.DataFrame:
    """Return the failures that lie in none of their unit's windows."""
    as_objects = dict.fromkeys(_SERIES, object)
    placed = pd.merge_asof(
        failures.astype(as_objects).sort_values("time"),
        windows.astype(as_objects).sort_values("start"),
        left_on="time",
        right_on="start",
        by=_SERIES,
    )
    return placed[~(placed["time"] <= placed["end"])]
