"""Damaged files are read or refused, and never crash a reader. The damage is seeded."""

import contextlib
import io
import random
import zipfile

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets import apps
from relwidgets.io import kinds
from relwidgets.io.study import document
from tests.apps.edits import STUDIES
from tests.support import SECOND, SMALL

pytestmark = pytest.mark.filterwarnings("ignore::relwidgets.DoubtWarning")
TABLES = {
    rw.read_log: SMALL + SECOND,
    rw.read_totals: 'variant,phase,miles,failures\nA,DT,"1,200.5",3\nA,OT,800,0\nB,DT,950,2\n',
    rw.read_modes: "mode,failures,fef,fixed_at\na,3,70%,200\nb,1,0.5,\nc,2,0,\n",
}
PIECES = [*b',;\t\n\r"\x00\xff-.%e09 ', b"1e999", b"nan", b"\xef\xbb\xbf", b"total", b"end", b"<"]
PIECES = [bytes([piece]) if isinstance(piece, int) else piece for piece in PIECES]


def damaged(contents, chance):
    for _ in range(chance.randint(1, 4)):
        at, other = (chance.randrange(len(contents) + 1) for _ in range(2))
        new = chance.choice([b"", chance.choice(PIECES), contents[other : other + 20]])
        contents = contents[:at] + new + contents[at + chance.choice([0, 1, 1, 9]) :]
    return contents


def workbook(text, chance):
    """Damaged inside, since the zip's own checksum would catch anything else."""
    pd.read_csv(io.StringIO(text)).to_excel(book := io.BytesIO(), index=False, engine="xlsxwriter")
    with zipfile.ZipFile(book) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            hit = name.endswith(("sheet1.xml", "sharedStrings.xml")) and chance.random() < 0.6
            new.writestr(name, damaged(old.read(name), chance) if hit else old.read(name))
    return out.getvalue()


@pytest.mark.parametrize("read", TABLES, ids=lambda read: read.__name__)
def test_tables(read, rounds):
    chance, accepted = random.Random(0), 0
    for turn in range(rounds):
        text = TABLES[read]
        contents = damaged(text.encode(), chance) if turn % 4 else workbook(text, chance)
        with contextlib.suppress(rw.InputError):
            numbers = kinds.as_table(read(contents)).select_dtypes("number")
            assert numbers.fillna(0).map(lambda x: 0 <= x <= 1e30).all(axis=None), contents
            accepted += 1
    assert 0 < accepted < rounds


@pytest.mark.parametrize("name", ["assurance", "data", "one-shot", "growth-projection"])
def test_studies(name, rounds):
    path = STUDIES / "1" / f"{name}.relstudy"
    chance, app, opened = random.Random(0), apps.open_study(path), 0
    for _ in range(rounds // 2):
        before = document.dumps(app.saving.to_study(), "")
        try:
            app.saving._receive("x.relstudy", damaged(path.read_bytes(), chance))
            opened += 1
        except rw.InputError:
            assert document.dumps(app.saving.to_study(), "") == before
    assert 0 < opened < rounds // 2


@pytest.fixture
def rounds(thorough):
    return 2000 if thorough else 120
