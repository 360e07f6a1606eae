"""An IPython extension for our kernels, which sends no widget until a page asks for them all.

A page begins by asking for every widget's state. So each message that a widget sends before then
would be written, signed and parsed for nobody.
"""

from typing import Any

import comm
from ipykernel.comm.comm import BaseComm
from ipykernel.kernelbase import Kernel
from ipywidgets.widgets import Widget


class _QuietComm(BaseComm):
    def publish_msg(self, *message: Any, **parts: Any) -> None:
        self.kernel = Kernel.instance()  # ipywidgets sends nothing over a comm that lacks one
        if Widget._control_comm is not None:  # noqa: SLF001 (over which a page asks)
            super().publish_msg(*message, **parts)


def load_ipython_extension(_shell: object) -> None:
    comm.create_comm = _QuietComm
