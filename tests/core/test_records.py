from dataclasses import replace

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.core.cautions import Caution
from relwidgets.core.records import cautions_of, refuse_unusable

PLAIN = "unit,time,event\nA,180,failure\nA,1000,failure\nA,1300,end\nB,500,end\n"
DOUBT = Caution("doubt-event", "A doubt.")


def windowed():
    log = rw.read_log(PLAIN)
    windows = {
        "unit": list("AAB"),
        "phase": "1",
        "start": [100.0, 900, 0],
        "end": [400.0, 1300, 500],
    }
    exposure = log.exposure.assign(exposure=[700.0, 500])
    return replace(log, exposure=exposure, windows=pd.DataFrame(windows))


def test_a_plain_log_is_watched_from_zero():
    assert rw.read_log(PLAIN).watched()[["start", "end"]].to_numpy().tolist() == [
        [0, 1300],
        [0, 500],
    ]


def test_cutting_out_what_was_not_watched():
    cut = windowed().without_unwatched()
    assert (cut.failures["time"].tolist(), cut.has_windows) == ([80, 400], False)


def test_cautions_follow_the_log():
    log = windowed().with_cautions(DOUBT, DOUBT)
    for made in (log, log.of_phase(1), log.totals(), log.without_unwatched()):
        assert cautions_of(made) == (DOUBT,)


def test_a_model_refuses_by_name():
    log = windowed()
    refuse_unusable(log, "AMPM", uses_windows=True)
    with pytest.raises(rw.InputError, match=r"AMPM cannot use late entry.*“A”"):
        refuse_unusable(log, "AMPM")
    censored = replace(log, failures=log.failures.assign(earliest=[100, None]))
    with pytest.raises(rw.InputError, match="AMPM cannot use left-"):
        refuse_unusable(censored, "AMPM", uses_windows=True)
    assert cautions_of(censored.totals())[0].code == "exposure-overstated"
