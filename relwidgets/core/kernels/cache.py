"""Where numba keeps the compiled kernels, on any installation.

numba writes beside the source if it can, and else in the user's cache folder. It ignores a folder
that it cannot write, even for reading, and raises if it finds none. So on a read-only installation,
what the administrator compiled is copied to where numba will look.
"""

import atexit
import hashlib
import os
import shutil
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

_SOURCES = Path(__file__).parent
_INSTALLED = _SOURCES / "__pycache__"
_COMPLETE = "complete.txt"


def enable(dispatcher: Any) -> None:
    """Have a numba function cache its code, if any folder can be written."""
    try:
        dispatcher.enable_caching()
    except RuntimeError:
        if (temporary := _temporary_folder()) is None:
            return
        config: Any = numba.config
        before, config.CACHE_DIR = config.CACHE_DIR, temporary
        try:
            dispatcher.enable_caching()
        finally:
            config.CACHE_DIR = before
    # numba stamps a kernel with its own file alone, though its code holds all that it calls.
    dispatcher._cache._cache_file._source_stamp = _sources()  # noqa: SLF001
    _copy_installed(Path(dispatcher.stats.cache_path))


def is_shared() -> bool:
    """Whether what one process compiles is there for the next."""
    return _lasting_folder() is not None


def is_complete() -> bool:
    """Whether `mark_complete` was called for these sources, this numba and this processor."""
    if folder := _lasting_folder():
        with suppress(OSError):
            return (folder / _COMPLETE).read_text() == _fingerprint()
    return False


def mark_complete() -> None:
    """Record that all that the apps and the lessons need has been compiled."""
    if folder := _lasting_folder():
        with suppress(OSError):  # a full disk only means compiling again
            (folder / _COMPLETE).write_text(_fingerprint())


@cache
def _lasting_folder() -> Path | None:
    probe: Any = numba.njit(_fingerprint)  # any function of this folder; it is never compiled
    try:
        probe.enable_caching()
    except (RuntimeError, AttributeError):  # no folder, or NUMBA_DISABLE_JIT
        return None
    _copy_installed(folder := Path(probe.stats.cache_path))
    return folder


@cache
def _sources() -> bytes:
    """A digest of every kernel's source."""
    files = sorted(_SOURCES.glob("*.py"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).digest()


def _fingerprint() -> str:
    tools = (sys.version, numba.__version__, binding.get_host_cpu_name())
    return hashlib.sha256(_sources() + repr(tools).encode()).hexdigest()


@cache
def _temporary_folder() -> str | None:
    """A new one that only this user can open, since numba runs what it finds there."""
    try:
        folder = tempfile.mkdtemp(prefix="relwidgets-numba-")
    except OSError:
        return None
    owner = os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # and not a forked kernel
            shutil.rmtree(folder, ignore_errors=True)

    return folder


@cache
def _copy_installed(folder: Path) -> None:
    """Copy each function that is missing or older here. Its index goes last, as numba's does."""
    if folder == _INSTALLED or os.access(_INSTALLED, os.W_OK):
        return
    with suppress(OSError):  # numba then compiles whatever is missing
        for index in [*_INSTALLED.glob("*.nbi"), *_INSTALLED.glob(_COMPLETE)]:
            ours = folder / index.name
            if not ours.exists() or ours.stat().st_mtime < index.stat().st_mtime:
                for file in [*_INSTALLED.glob(f"{index.stem}.*.nbc"), index]:
                    partial = folder / f"{file.name}.{os.getpid()}.part"
                    shutil.copyfile(file, partial)
                    partial.replace(folder / file.name)
