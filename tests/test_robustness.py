"""The robustness benchmark's rules, and a few of its rows at a size that a test can afford."""

import pytest

from benchmarks.robustness import fleet, variants
from benchmarks.robustness.runner import Row, Tally, tally


@pytest.mark.parametrize(
    ("options", "shares", "faults"),
    [
        ({"coverage": (0.72, 0.88)}, (0.89, 0, 0), ["coverage"]),
        ({}, (0.69, 0.5, 0.5), ["silent misses"]),
        ({}, (0.69, 0.5, 0.6), []),
        ({"named_limit": True}, (0.69, 0, 0), []),
        ({"model_is_true": True}, (0.8, 0.1, 0), ["false alarms"]),
    ],
)
def test_a_row_is_judged_by_its_targets(options, shares, faults):
    assert Tally(Row("", "", None, **options), *shares).faults == faults


@pytest.mark.slow
@pytest.mark.parametrize(
    ("domain", "truth", "least"),
    [(fleet, "Every rate doubles", 0.65), (variants, variants.DROPS, 0.45)],
)
def test_the_default_covers_where_the_published_model_misses_and_says_so(domain, truth, least):
    rows = {row.model: row for row in domain.ROWS if row.truth == truth}
    default, published = (tally(rows[model], 60) for model in ("Default", "Published"))
    assert published.covered < 0.15 < least < default.covered
    assert published.misses_cautioned > 0.7
