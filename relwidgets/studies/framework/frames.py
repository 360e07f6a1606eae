"""DataFrames as the values of traits."""

from typing import Any, TypeVar, cast

import pandas as pd

T = TypeVar("T")


class _Linkable(pd.DataFrame):
    """`traitlets.link` needs one answer from `!=`. Whatever is derived from this is plain."""

    def __ne__(self, other: object) -> Any:
        return not self.equals(other) if isinstance(other, _Linkable) else super().__ne__(other)


def linkable(value: T) -> T:
    """A DataFrame that a link can follow. Anything else is returned as it is."""
    if not isinstance(value, pd.DataFrame) or isinstance(value, _Linkable):
        return value
    frame = _Linkable(value, copy=True)
    frame.attrs.update(value.attrs)
    return cast(T, frame)
