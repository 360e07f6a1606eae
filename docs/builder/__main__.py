"""Build the manual into the folder that `relwidgets` serves it from. `make docs` runs this."""

import argparse
import gc
import shutil
import sys
import tempfile
from pathlib import Path

from sphinx.cmd.build import build_main

HERE = Path(__file__).parent
SERVED = HERE.parents[1] / "relwidgets" / "serving" / "static" / "manual"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m docs.builder", description=__doc__)
    parser.add_argument("--for-wheel", action="store_true", help="do not fail on a warning")
    options = [] if parser.parse_args().for_wheel else ["--fail-on-warning"]
    gc.disable()  # collecting takes a third of the time, and every install waits for this
    shutil.rmtree(SERVED, ignore_errors=True)
    with tempfile.TemporaryDirectory() as cache:
        folders = ["--conf-dir", HERE, "--doctree-dir", cache, HERE.parent, SERVED]
        status = build_main(["--quiet", *options, *map(str, folders)])
    if status == 0:
        sys.stdout.write(f"The manual is at {(SERVED / 'index.html').as_uri()}\n")
    return status


if __name__ == "__main__":
    sys.exit(main())
