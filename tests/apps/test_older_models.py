"""A study of format 1 keeps the model that it had, with its caution and an offer to switch."""

from pathlib import Path

import pytest

import relwidgets as rw
from relwidgets import apps
from tests.widgets.user import press, said

STUDIES = Path(__file__).parent / "studies" / "1"


def test_clean_blocks_keep_a_half_failure_each_until_the_offer_is_taken(tmp_path):
    text = (STUDIES / "life-cycle.relstudy").read_text(encoding="utf-8")
    path = tmp_path / "clean.relstudy"
    path.write_text(text.replace('"11 failures in', '"0 failures in'), encoding="utf-8")
    builder = apps.open_study(path).builder
    each = builder.value.rate.mean()
    assert builder.system.beliefs["HVAC"] == rw.Belief.from_test(failures=0, exposure=16367)
    assert "Each of the 2 blocks that have never failed" in said(builder)
    press(builder, "Share one half failure")
    assert each - builder.value.rate.mean() == pytest.approx(0.5 / 16367)
    assert "never failed" not in said(builder)
