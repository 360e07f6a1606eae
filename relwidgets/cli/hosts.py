"""`relwidgets lab` and `relwidgets warm`."""

import argparse
import importlib.util
import runpy
import sys
from typing import Any

from ..core.errors import InputError


def add_to(commands: Any) -> None:
    # Any other prefix than "-", so that JupyterLab's own options pass through.
    lab = commands.add_parser("lab", help="start JupyterLab", prefix_chars="+", add_help=False)
    lab.add_argument("options", nargs="*")
    lab.set_defaults(run=_lab)
    warm = commands.add_parser(
        "warm", help="compile the kernels now, so that first visits are quick"
    )
    warm.set_defaults(run=_warm)


def _lab(options: argparse.Namespace) -> None:
    if importlib.util.find_spec("jupyterlab") is None:
        raise InputError(
            'JupyterLab is not installed. Install the extra "lab": in a clone, '
            'pip install ".[lab]"; or pip install jupyterlab.'
        )
    sys.argv = ["jupyter-lab", *options.options]
    runpy.run_module("jupyterlab", run_name="__main__")


def _warm(_options: argparse.Namespace) -> None:
    from ..core.kernels import cache
    from ..serving.notebooks import notebooks
    from ..serving.rehearsal import rehearse

    if not cache.is_shared():
        raise InputError(
            "Neither the installation nor your home folder can be written, so the compiled code "
            "cannot be kept. Set NUMBA_CACHE_DIR to a folder that you can write."
        )
    if not cache.is_complete():
        for notebook in notebooks().values():
            rehearse(notebook, every_tab=True)
        cache.mark_complete()
    print("The kernels are compiled.")
