"""A kernel provisioner that forks each kernel from a warm parent, in place of starting Python."""

from contextlib import suppress
from typing import Any

import psutil
from jupyter_client.connect import KernelConnectionInfo
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

from .warming import Parent


class _Forked:
    """As much of `subprocess.Popen` as the provisioner uses, for a process that is not our child.

    psutil never takes a later process with the same id for this one.
    """

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self._process = psutil.Process(pid)

    def poll(self) -> int | None:
        with suppress(psutil.NoSuchProcess):
            if self._process.is_running() and self._process.status() != psutil.STATUS_ZOMBIE:
                return None
        return 0

    wait = poll  # which is called only once it has ended

    def send_signal(self, number: int) -> None:
        with suppress(psutil.NoSuchProcess):
            self._process.send_signal(number)


class ForkingProvisioner(LocalProvisioner):
    process: Any
    pid: Any

    def __init__(self, warm_parent: Parent, **traits: Any) -> None:
        super().__init__(**traits)
        self._warm_parent = warm_parent

    async def launch_kernel(self, cmd: list[str], **_options: Any) -> KernelConnectionInfo:
        """The kernel has the parent's folder and environment, so nothing of a request is in it."""
        self.pid = await self._warm_parent.fork(cmd[cmd.index("-f") :])
        self.process = _Forked(self.pid)
        return self.connection_info
