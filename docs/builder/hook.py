"""Put the manual into every wheel, so that each app's Help link works with no network."""

import subprocess
import sys

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class ManualHook(BuildHookInterface):
    """It must follow the JavaScript's hook, which installs KaTeX."""

    def initialize(self, version: str, build_data: dict[str, object]) -> None:
        command = [sys.executable, "-m", "docs.builder", "--for-wheel"]
        subprocess.run(command, cwd=self.root, check=True)
