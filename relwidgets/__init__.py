"""Bayesian reliability assessment and test planning.

`relwidgets.widgets`, `.apps`, `.plots` and `.datasets` load when they are first used.
"""

# The exports are listed in _public.py. They load on first use, so that `relwidgets --help` and the
# server need not wait for pandas, SciPy and numba.

from importlib import import_module
from typing import TYPE_CHECKING

from .core.version import __version__ as __version__

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:
    _MODULES = ("apps", "datasets", "plots", "widgets")

    def _load() -> None:
        public = import_module("._public", __name__)
        globals().update({name: getattr(public, name) for name in ("__all__", *public.__all__)})

    def __getattr__(name: str) -> object:
        if name in _MODULES:
            return import_module(f".{name}", __name__)
        # An import of a subpackage asks for its name first, and must not load the rest.
        if name == "__all__" or not (name.startswith("_") or name in ("cli", "serving")):
            _load()
        if name not in globals():
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        _load()
        return sorted({*globals(), *_MODULES})
