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
    from .. import apps

    for name in apps.__all__:
        if isinstance(kind := getattr(apps, name), type):
            kind().to_html()  # which computes every tab
    print("The kernels are compiled.")
