import asyncio
import threading

import pytest

import relwidgets as rw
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
