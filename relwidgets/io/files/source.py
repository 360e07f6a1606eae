"""Whatever the user has, as sheets of cells."""

import os
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd

from ...core.errors import InputError
from . import limits
from .decoding import decode
from .delimited import split_text
from .sheet import HeaderScore, Sheet
from .workbook import is_workbook, read_workbook

FileSource = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any] | pd.DataFrame


def load(source: FileSource) -> bytes | str | pd.DataFrame:
    """The contents. A string with a line break is pasted text; any other is a path."""
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, str) and ("\n" in source or "\r" in source):
        contents: bytes | str = source
    elif isinstance(source, bytes | bytearray | memoryview):
        contents = bytes(source)
    elif isinstance(source, str | os.PathLike):
        try:
            limits.check_bytes(Path(source).stat().st_size)
            with Path(source).open("rb") as file:
                contents = file.read(limits.MOST_BYTES + 1)
        except OSError as error:
            raise InputError(f"Cannot open “{str(source)[:200]}”: {error.strerror}.") from None
    elif hasattr(source, "read"):
        try:
            contents = source.read(limits.MOST_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot read the file ({error}). Open it with mode 'rb'.") from None
    else:
        raise InputError(
            "The source must be a path, bytes, an open file, pasted text or a DataFrame; "
            f"got {type(source).__name__}."
        )
    limits.check_bytes(len(contents))
    return contents


def read_sheets(
    source: FileSource, score: HeaderScore, encoding: str | None, separator: str | None
) -> list[Sheet]:
    contents = load(source)
    if isinstance(contents, pd.DataFrame):
        return [_from_frame(contents)]
    if isinstance(contents, str):
        return [split_text(contents, score, separator, ())]
    if is_workbook(contents):
        return read_workbook(contents)
    text, notes = decode(contents, encoding)
    return [split_text(text, score, separator, notes)]


def _from_frame(frame: pd.DataFrame) -> Sheet:
    """Rows go by their index where that is whole numbers, and otherwise by position."""
    limits.check_extent(len(frame) + 1, frame.shape[1])
    limits.check_columns(frame.shape[1])
    numbers = frame.index.tolist() if frame.index.dtype.kind in "iu" else range(len(frame))
    if any(name is not None and name not in frame for name in frame.index.names):
        frame = frame.reset_index()
    names = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    return Sheet(
        "", np.vstack([np.array(names, dtype=object), frame.to_numpy(object)]), [-1, *numbers]
    )
