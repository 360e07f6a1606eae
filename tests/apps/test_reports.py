import html
import re

import pandas as pd
import pytest

from relwidgets.cli import main
from tests.apps.edits import EDITS, MARKUP, edited, headlines


@pytest.mark.parametrize("kind", EDITS, ids=lambda kind: kind.ID)
def test_a_report_has_every_answer_and_code_that_runs(kind, tmp_path):
    app, path = edited(kind), tmp_path / "mine.relstudy"
    app.save(path)
    assert main(["report", str(path), "--excel", str(tmp_path / "tables.xlsx")]) == 0
    page = (tmp_path / "mine.html").read_text(encoding="utf-8")
    words = page[page.index("<main>") : page.index("</main>")]
    assert all(headline in html.unescape(words) for headline in headlines(app).values())
    assert "<b id=x>" not in page
    assert html.escape(MARKUP) in page
    sheets = pd.read_excel(tmp_path / "tables.xlsx", None, engine="calamine")
    assert len(sheets) == words.count("<thead>")
    code = html.unescape(re.search(r'<pre id="code">(.*)</pre>', words, re.DOTALL)[1])
    exec(code, names := {})
    for name in {"growth", "comparison", "mark", "progress", "analysis"} & set(names):
        assert names[name].verdict("cycles").headline in html.unescape(words)
