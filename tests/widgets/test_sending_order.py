"""The browser gets an answer's words before its plots and tables."""

from ipywidgets import Widget

from relwidgets.widgets import PlanExplorer


def test_the_notice_is_sent_before_the_displays(helicopter, monkeypatch):
    explorer, sent = PlanExplorer(belief=helicopter, requirement=35), []
    monkeypatch.setattr(Widget, "_send", lambda widget, *_, **__: sent.append(widget))
    explorer.requirement = 40
    first, *rest = (one for one in sent if one in (explorer.notice, *explorer.displays.values()))
    assert first is explorer.notice
    assert explorer.displays["map"] in rest
