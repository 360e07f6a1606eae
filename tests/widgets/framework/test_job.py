import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import relwidgets as rw
from relwidgets.core.caching import cached_property
from relwidgets.core.planning.grounds import rests_on
from relwidgets.studies.beliefs.sources import comparisons
from relwidgets.studies.fleet import fitter as fleet_fitter
from relwidgets.widgets import FleetFitter
from relwidgets.widgets.framework import job
from tests.support import SECOND, SMALL
from tests.widgets.user import enter, said


@pytest.fixture
def held(monkeypatch):
    """A fitter whose later fits wait at a gate, and the loop that they report to."""
    fitter, gate, loop = (
        FleetFitter(rw.read_log(SMALL + SECOND)),
        threading.Event(),
        asyncio.SelectorEventLoop(),
    )
    monkeypatch.setattr(job, "kernel_loop", lambda: loop)
    monkeypatch.setattr(
        fleet_fitter, "fit_fleet", lambda *a, **k: gate.wait() and rw.fit_fleet(*a, **k)
    )
    yield fitter, gate
    gate.set()
    fitter.wait()


def test_a_result_is_stale_until_the_latest_fit_ends(held):
    fitter, gate = held
    enter(fitter, seed="1")
    enter(fitter, seed="2")
    assert (fitter.problem, "rw-stale" in fitter.results._dom_classes) == ("Working…", True)
    gate.set()
    fitter.wait()
    assert (fitter.problem, fitter.seed) == ("", 2)
    assert fitter.value.dic == rw.fit_fleet(fitter.log, seed=2).dic


def test_cancel_and_run_again(held):
    fitter, gate = held
    enter(fitter, process="weibull")
    fitter.job._cancel.click()
    gate.set()
    fitter.wait()
    assert "The fit was cancelled" in said(fitter)
    fitter.job._again.click()
    fitter.wait()
    assert (fitter.problem, len(fitter.value.shapes())) == ("", 2)


@pytest.fixture
def ranking(monkeypatch):
    """A planner whose later rankings wait at a gate, and each judgement that they have tried."""
    app, gate, tried = rw.apps.AssurancePlanner(), threading.Event(), []
    loop, turning_factor = asyncio.SelectorEventLoop(), rests_on.turning_factor

    def held_back(*given):
        tried.append(given[0].kind)
        return gate.wait() and turning_factor(*given)

    monkeypatch.setattr(job, "kernel_loop", lambda: loop)
    monkeypatch.setattr(rests_on, "turning_factor", held_back)
    yield app, gate, tried
    gate.set()
    app.grounds.wait()


def is_offered(button):
    return "rw-hidden" not in button._dom_classes


def test_a_quick_ranking_comes_with_the_answer_and_shows_no_bar(ranking, monkeypatch):
    app, gate, _ = ranking
    monkeypatch.setattr(job, "_PATIENCE", 60)  # however slow this machine is
    gate.set()
    enter(app.required, requirement="12")
    assert "This holds unless" in said(app.grounds)
    assert not is_offered(app.grounds.job.view)


def test_a_slow_ranking_follows_the_answer_and_can_be_cancelled(ranking):
    app, gate, tried = ranking
    enter(app.prior, weight="90")
    enter(app.required, requirement="12")
    assert "No test is needed" in said(app.chosen)
    assert (said(app.grounds), is_offered(app.grounds.job._cancel)) == ("Working…", True)
    app.grounds.job._cancel.click()
    gate.set()
    app.grounds.wait()
    assert len(tried) == 1
    assert "The ranking was cancelled" in said(app.grounds)
    assert "The ranking was cancelled" in app.to_html()

    app.grounds.job._again.click()
    app.grounds.wait()
    expected = rw.rests_on(app.explorer.belief, requirement=12, consumer_risk=0.2).judgements(
        "hours"
    )
    assert len(expected) == 2
    assert app.grounds.current().part.judgements().equals(expected)


@pytest.mark.parametrize("in_a_cell", [False, True])
def test_a_slow_comparison_of_sources_holds_up_a_cell_but_not_the_page(monkeypatch, in_a_cell):
    app, gate, loop = rw.apps.AssurancePlanner(), threading.Event(), asyncio.SelectorEventLoop()
    app.prior.source = "tests"
    app.prior.grids["tests"].write({"failures": [9, 6, 4], "exposure": [310, 280, 240]})
    monkeypatch.setattr(job, "kernel_loop", lambda: loop)
    monkeypatch.setattr(job, "is_running_a_cell", lambda: in_a_cell)
    monkeypatch.setattr(job, "_PATIENCE", 0)
    monkeypatch.setattr(
        comparisons,
        "plans_by_source",
        lambda *a, **k: (in_a_cell or gate.wait()) and rw.plans_by_source(*a, **k),
    )
    enter(app.required, requirement="38")
    assert app.by_source.problem == ("" if in_a_cell else "Working…")
    gate.set()
    app.by_source.wait()
    assert app.by_source.value.plans.criteria.requirement == 38


def test_two_threads_can_each_compute_a_property_of_the_same_class():
    both_inside = threading.Barrier(2, timeout=20)

    class Shared:
        @cached_property
        def place(self):
            return both_inside.wait()

    with ThreadPoolExecutor(2) as threads:
        assert set(threads.map(lambda one: one.place, [Shared(), Shared()])) == {0, 1}
