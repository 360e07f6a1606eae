"""A class arrives at once at our own server on loopback: python -m benchmarks.visitors [COUNT]

The visitors have no browsers, since a real class brings its own computers. Each fetches the planner
with all its files and widgets, enters a requirement of its own, and checks the answer.
"""

import asyncio
import statistics
import sys
import tempfile
import time

from relwidgets.apps import AssurancePlanner
from tests.browser import harness
from tests.serving.light_page import LightPage

from .opening import cpu_seconds, family
from .report import machine, show

TOKEN = {"Authorization": "token class"}


def megabytes(server):
    """Of the server and its kernels. Pages that they share are divided among them."""
    return sum(one.memory_full_info().pss for one in family(server.process.pid)) / 1e6


def right_answers(count):
    """Each visitor's requirement, with the headline that an app in this process gives for it."""
    app, answers = AssurancePlanner(), {}
    for number in range(count):
        app.required.requirement = requirement = round(30 + 15 * (number + 0.5) / count, 3)
        answers[str(requirement)] = app.chosen.notice.message["headline"]
    return answers


async def arrive(root, answers):
    """For each visitor: the seconds to an open page and to the answer, and whether it is right."""
    start = time.monotonic()

    async def visit(requirement, right):
        page = await LightPage(root, TOKEN).open(harness.APP)
        opened = time.monotonic() - start
        await page.enter("requirement", requirement)
        page.close()
        return opened, time.monotonic() - start, page.headline == right

    return await asyncio.gather(*(visit(*one) for one in answers.items()))


def main(count):
    machine()
    answers = right_answers(count)
    flags = "--pool=0", "--token=class", f"--max-pages={count + 1}"
    with tempfile.TemporaryDirectory() as folder, harness.voila(folder, *flags) as server:
        root = server.url.split("?")[0]
        asyncio.run(arrive(root, right_answers(1)))  # the teacher, who has opened it before
        memory, worked = megabytes(server), cpu_seconds(family(server.process.pid))
        opened, answered, right = zip(*asyncio.run(arrive(root, answers)), strict=True)
        worked = cpu_seconds(family(server.process.pid)) - worked
        show(f"{count} at once, to an open page: median", statistics.median(opened), "s")
        show("  the last", max(opened), "s")
        show("The last has their own answer", max(answered), "s", at_most=15)
        show(
            f"Wrong answers, of {len(set(answers.values()))} that differ",
            right.count(False),
            "",
            at_most=0,
        )
        show("Processor time for each, with that answer", worked / count, "s")
        show("Memory for each", (megabytes(server) - memory) / count, "MB", at_most=100)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 50)
