"""How the reader does on simulated logs. Run `python -m tests.io.scores [seeds [first seed]]`."""

import random
import sys
from dataclasses import asdict, dataclass

import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.io.log.question import MOST_SHOWN
from tests.io.invented import SHAPES

LANGUAGES = ("usual", "foreign", "mixed", "none")


@dataclass
class Score:
    asked: bool
    silently_wrong: bool
    on_offer: bool
    shown: bool  # among those that the question shows at once
    first: bool


FIELDS = list(Score.__annotations__)


def written(shape, seed):
    chance = random.Random(f"{shape.__name__} {seed}")
    log = shape(chance)
    noise = {"noise": chance.choice([0, 0, 1, 2]), "asides": chance.choice([0, 0, 1])}
    return log, log.written(chance, LANGUAGES[seed % 4], **noise)


def score(log, source):
    right = pytest.approx(log.right)
    try:
        read = rw.read_log(source, strict=True, **log.keywords)
    except rw.InputError:
        read = None
    found = [(one.failures, one.exposure) == right for one in rw.readings(source, **log.keywords)]
    wrong = read is not None and (len(read.failures), read.exposure["exposure"].sum()) != right
    return Score(read is None, wrong, any(found), any(found[:MOST_SHOWN]), found[0])


if __name__ == "__main__":
    size, first = (*map(int, sys.argv[1:]), *(20, 0)[len(sys.argv) - 1 :])
    scores = pd.DataFrame(
        {"shape": shape.__name__, "headers": LANGUAGES[seed % 4], "seed": seed}
        | asdict(score(*written(shape, seed)))
        for shape in SHAPES
        for seed in range(first, first + size)
    )
    for by in ("shape", "headers"):
        sys.stdout.write(f"{scores.groupby(by)[FIELDS].mean().round(2)}\n\n")
    sys.stdout.write(f"Of {len(scores)} files: {scores[FIELDS].sum().to_dict()}\n")
    if len(faults := scores[scores["silently_wrong"] | ~scores["on_offer"]]):
        sys.exit(faults.to_string())
