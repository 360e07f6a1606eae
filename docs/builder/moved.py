"""A Sphinx extension that leads each address of an earlier release to the page with its subject."""

from pathlib import Path

from sphinx.application import Sphinx

MOVED = {
    "tutorial/start": "start",
    "tutorial/programme": "tasks/project-growth",
    "how-to/assurance": "tasks/plan-a-test",
    "how-to/growth-planning": "how-to/growth#plan-growth-before-development",
    "how-to/growth-projection": "tasks/project-growth",
    "how-to/growth-python": "how-to/python#growth-and-what-a-decision-rests-on",
    "how-to/own-numbers": "start#use-your-own-numbers",
    "how-to/reports": "how-to/studies#make-a-report",
    "how-to/sequential": "how-to/plans#stop-early",
    "how-to/simulation": "how-to/python#simulate-your-own-programme",
    "how-to/widgets": "how-to/python#widgets",
    "methods/lives": "methods/life-tests#weibull-regression",
    "methods/one-shot": "methods/growth#one-shot-systems",
    "methods/sequential": "methods/planning#sequential-tests",
    "methods/variants": "methods/fleet#the-variants-models",
    "reference/study-file": "how-to/studies#the-study-file",
}
_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>This page has moved</title>
<meta http-equiv="refresh" content="0; url={0}"><link rel="icon" href="data:,">
<a href="{0}">This page has moved.</a>
"""


def _write(app: Sphinx, error: Exception | None) -> None:
    for old, new in MOVED.items() if error is None else ():
        page, mark, heading = new.partition("#")
        address = app.builder.get_relative_uri(old, page) + mark + heading
        file = Path(app.outdir) / f"{old}.html"
        file.parent.mkdir(exist_ok=True)
        file.write_text(_PAGE.format(address), encoding="utf-8")


def setup(app: Sphinx) -> None:
    app.connect("build-finished", _write)
