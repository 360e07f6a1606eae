"""Making room in the system's limit on open files, which is as low as 256 on macOS."""

import sys
from dataclasses import replace

from ..core.errors import InputError
from .options import Options

FILES_FOR_A_KERNEL = 24  # its sockets, and the browser's while a page loads
_FILES_FOR_THE_SERVER = 64
_WINDOWS_SOCKETS = 512  # the most that its event loop can watch, which nothing can raise


def fit_open_files(options: Options) -> Options:
    """Raise the limit as far as the options need. If it will not go so far, allow fewer pages."""
    spares = sum(options.spares.values())
    needed = _FILES_FOR_THE_SERVER + FILES_FOR_A_KERNEL * (spares + options.max_pages)
    limit = _raise_limit(needed)
    pages = (limit - _FILES_FOR_THE_SERVER) // FILES_FOR_A_KERNEL - spares
    if pages < 1:
        raise InputError(
            f"needs more open files than the {limit} that this system allows. Choose a smaller "
            "pool, or raise the limit that `ulimit -Hn` shows.",
            "pool",
        )
    return replace(options, max_pages=min(options.max_pages, pages))


def _raise_limit(needed: int) -> int:
    """The limit that holds afterwards, or `needed` if there is none."""
    if sys.platform == "win32":
        return _WINDOWS_SOCKETS
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return needed
    wanted = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
    while wanted > soft:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        except (OSError, ValueError):  # macOS has a lower ceiling than it reports
            wanted //= 2
        else:
            return wanted
    return soft
