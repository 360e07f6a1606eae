"""Spare kernels, forked or not; the limit on open files; and compiling in the background."""

import asyncio
import os
import resource
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from relwidgets import InputError
from relwidgets.serving import warming
from relwidgets.serving.limits import FILES_FOR_A_KERNEL, fit_open_files
from relwidgets.serving.notebooks import notebooks
from relwidgets.serving.options import Options
from tests.browser.harness import APP, running, voila, wait_for
from tests.serving.visitor import DATA_APP, get, kernel_of, leave
from tests.support import copy_compiled

PID = "__import__('os').getpid()"


def spare_ids(server):
    return {file.stem.removeprefix("kernel-") for file in server.folder.rglob("kernel-*.json")}


def test_a_page_is_found_by_forward_slashes_on_any_system():
    spares = Options(pool=3, preheat="fleet, 02-priors").spares
    assert {page and page.path: count for page, count in spares.items()} == {
        "apps/fleet.ipynb": 3,
        "course/02-priors.ipynb": 3,
        None: 1,
    }


def test_a_lesson_is_preheated_by_its_former_name():
    spares = Options(preheat="11-surprises").spares
    assert [page.name for page in spares if page] == ["11-rests-on"]


def test_a_hard_limit_on_open_files_lowers_the_cap_or_refuses_the_pool(monkeypatch):
    monkeypatch.setattr(resource, "getrlimit", lambda _: (256, 256))
    assert fit_open_files(Options(pool=1)).max_pages == 7
    with pytest.raises(InputError, match="the 256 that this system allows"):
        fit_open_files(Options(pool=20))


@pytest.mark.parametrize("failing", [None, "variants"])
def test_the_planner_is_compiled_first_and_the_rest_once_each_on_two_cores(monkeypatch, failing):
    asked, marks, helping = [], [], asyncio.Event()

    async def ask(worker, _report, compile):
        asked.append((compile, worker))
        if worker is not asked[0][1]:
            helping.set()
        await (asyncio.sleep(0.15) if len(asked) == 1 else helping.wait())
        return compile != failing

    monkeypatch.setattr(warming.Worker, "ask", ask)
    monkeypatch.setattr(warming.cache, "is_complete", lambda: False)
    monkeypatch.setattr(warming.cache, "mark_complete", lambda: marks.append(len(asked)))
    monkeypatch.setattr(os, "cpu_count", lambda: 2)
    asyncio.run(asyncio.wait_for(warming.Compiler().run(eager=True), 60))
    names, workers = zip(*asked, strict=True)
    assert (names[0], len(set(workers))) == ("assurance", 2)
    assert sorted(names) == sorted(name for name, page in notebooks().items() if page.code)
    assert marks == ([] if failing else [len(names)])


@pytest.mark.slow
def test_a_class_of_twenty_under_the_open_file_limit_of_macos(tmp_path):
    serve = f"{sys.executable} -Pm relwidgets --no-browser --port=0 --pool=20 --max-pages=20"
    with running(["sh", "-c", f"ulimit -Sn 256 && exec {serve}"], tmp_path) as server:
        wait_for(lambda: len(server.kernels()) == 20, "the pool to fill", timeout=240)
        with ThreadPoolExecutor(22) as visitors:
            replies = list(visitors.map(get, [server.url + APP] * 22))
        assert sorted(reply.status for reply in replies) == [200] * 20 + [503] * 2
        assert len({kernel_of(reply) for reply in replies if reply.status == 200}) == 20
        assert psutil.Process(server.process.pid).num_fds() < 40 * FILES_FOR_A_KERNEL
        assert len(server.output.splitlines()) == 2


@pytest.mark.slow
@pytest.mark.parametrize("flags", [[], ["--no-fork"]], ids=["forked", "fresh"])
def test_a_spare_outlives_the_idle_time_and_a_lost_pages_kernel_does_not(tmp_path, flags):
    with voila(tmp_path, "--preheat=data", "--idle-minutes=0.1", *flags) as server:
        wait_for(lambda: len(spare_ids(server)) == 2, "two spares", timeout=240)
        spares = spare_ids(server)
        time.sleep(8)  # longer than the idle time, which is what is tested
        blank, preheated = (kernel_of(get(server.url + page)) for page in (APP, DATA_APP))
        assert {preheated, blank} == spares
        time.sleep(2)  # two rounds of culling
        assert get(f"{server.url}api/kernels/{preheated}").status == 200
        wait_for(lambda: not spares & spare_ids(server), "the lost pages' kernels to end")
        wait_for(lambda: len(spare_ids(server)) == 2, "new spares")
        if not flags:  # here, since the parent takes half a minute to warm
            assert_a_visitor_is_served_after_the_warm_parent_has_died(server)


def assert_a_visitor_is_served_after_the_warm_parent_has_died(server):
    spares = spare_ids(server)
    [parent] = {psutil.Process(server.python(spare, PID)).parent() for spare in spares}
    parent.kill()
    *served, later = (kernel_of(get(server.url + page)) for page in (APP, DATA_APP, APP))
    assert set(served) == spares  # they outlive their parent
    assert later not in spares


@pytest.mark.slow
def test_a_visitor_who_comes_before_numba_has_finished_sees_its_progress(tmp_path):
    cold = os.environ | {"NUMBA_CACHE_DIR": str(cache := tmp_path / "numba")}
    where = "from relwidgets.core.kernels import cache; print(cache._lasting_folder(), end='')"
    folder = Path(subprocess.check_output([sys.executable, "-c", where], env=cold, text=True))
    copy_compiled(folder, less={"sequential", "variants", "fleet"})
    with voila(tmp_path, environment=cold) as server:
        wait_for(lambda: list(folder.glob("sequential.*")), "compiling to start with no visitor")
        first = get(server.url + "voila/render/apps/variants.ipynb")
        assert first.page.count("<progress") > 1
        leave(server.url, kernel_of(first))
        wait_for(lambda: list(cache.rglob("complete.txt")), "the rest", timeout=240)
        compiled = set(cache.rglob("*.nbc"))
        later = get(server.url + "voila/render/apps/fleet.ipynb")
        assert "<progress" not in later.page
        assert kernel_of(later)
        assert set(cache.rglob("*.nbc")) == compiled
