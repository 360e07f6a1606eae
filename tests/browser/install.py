"""Install Chromium if there is none. If that fails, the browser tests say so."""

import os
import shutil
import subprocess
import sys

from playwright.sync_api import sync_playwright

from tests.browser.harness import chromium_path


def missing():
    with sync_playwright() as playwright:
        return chromium_path(playwright) is None


if __name__ == "__main__":
    if missing() and shutil.which("apt-get") and os.geteuid() == 0:
        subprocess.run(["apt-get", "update", "-qq"])
        subprocess.run(
            ["apt-get", "install", "-qq", "--yes", "chromium", "fonts-liberation"],
            env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"},
            stdout=subprocess.DEVNULL,
        )
    if missing():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"])
