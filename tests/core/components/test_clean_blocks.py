"""The half failure that clean blocks share, and the plain ways to give a block's evidence."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from tests.support import rebuilt


def block(failures, exposure=5000):
    return rw.Belief.from_test(failures=failures, exposure=exposure)


def test_the_answer_does_not_depend_on_how_finely_clean_parts_are_listed():
    # The medians were computed separately, without the vague prior's 0.001 for each failed block.
    clean = [block(0)] * 20
    assert rw.series(*clean).mtbf.median() == pytest.approx(21_981, abs=0.5)
    mixed = rw.series(block(2), block(1), block(1), *clean[:17])
    assert mixed.mtbf.median() == pytest.approx(1_199, rel=1.1e-3)
    assert (mixed.worth, mixed.cautions) == (pytest.approx((4.503, 5000)), ())
    each = rw.series(*clean, half_failure="each")
    assert each.mtbf.median() == pytest.approx(517, abs=0.5)
    assert [caution.code for caution in each.cautions] == ["clean-blocks"]
    assert rebuilt(each.to_code()) == each


@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.sampled_from([900, 5000, 7e4])), min_size=2, max_size=7
    ),
    st.integers(1, 6),
)
def test_the_least_tested_holds_the_half_however_the_blocks_are_grouped(tests, cut):
    gammas = [(failures + 0.001, exposure) for failures, exposure in tests if failures]
    if clean := [exposure for failures, exposure in tests if not failures]:
        gammas.append((0.5, min(clean)))
    exact = [sum(shape / rate**power for shape, rate in gammas) for power in (1, 2)]
    rows = [(str(i), *test, "xy"[i < cut]) for i, test in enumerate(tests)]
    rows += [(name, None, None, "") for name in sorted({row[3] for row in rows})]
    system = rw.build_system(
        pd.DataFrame(rows, columns=["block", "failures", "exposure", "inside"])
    )
    for belief in (system.belief, rw.series(*(block(*test) for test in tests))):
        assert [belief.rate.mean(), belief.rate.var()] == pytest.approx(exact, rel=1e-9, abs=0)
    parts = system.blocks.groupby(system.blocks["inside"] == "")["rate"].sum()
    assert parts.tolist() == pytest.approx([exact[0]] * 2)


def test_a_clean_block_of_many_parts_or_partly_covered_counts_as_less_tested():
    table = {"block": list("abc"), "failures": 0, "exposure": 5000}
    system = rw.build_system(table | {"redundancy": ["", "4 of 4", ""], "covers": ["", "", "50%"]})
    assert system.blocks["share"].tolist() == pytest.approx([0, 1, 0])
    assert system.belief.mtbf.median() == pytest.approx(1250 / stats.gamma(0.5).median(), rel=1e-3)


def test_plain_columns_mean_what_the_words_do():
    names = {"block": ["Engine", "Cab", "Body"]}
    plain = names | {"failures": [3, 0, None], "exposure": [12000, 9000, None]}
    plain |= {"low": [None, None, 1500], "high": [None, None, 8000]}
    words = ["3 failures in 12000 miles", "No failures in 9,000 mi", "MTBF 1 500 to 8,000 miles"]
    first, second = rw.build_system(plain), rw.build_system(names | {"evidence": words})
    assert first.belief == second.belief == rebuilt(first.to_code()).belief
    assert (first.exposure_unit, second.exposure_unit) == ("", "miles")
    both = {"block": ["a"], "failures": [2], "exposure": [900], "low": [100], "high": [700]}
    judged = rw.Belief.from_mtbf_interval(low=100, high=700)
    assert rw.build_system(both).beliefs["a"] == judged.updated(failures=2, exposure=900)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"failures": 2}, "exposure is needed"),
        ({"exposure": 50}, "Enter 0 if there were none"),
        ({"low": 50}, "high is needed"),
        ({"low": 50, "high": 20}, "row 2.*high must be above"),
        ({"failures": 1.5, "exposure": 50}, "row 2.*failures must be a whole number"),
        ({"failures": 1, "exposure": 0}, "row 2.*exposure must be above zero"),
        ({"failures": "many", "exposure": 5}, "must be a number"),
        ({"failures": 1, "exposure": 5, "evidence": "1 in 5"}, "evidence must be empty"),
        ({"evidence": "3 failures in 12 thousand miles"}, "not understood"),
        ({"evidence": "3 failures in 12k"}, "not understood"),
        (
            {"evidence": "3 failures in 120 hours"},
            "is in hours, but an earlier block's is in miles",
        ),
    ],
)
def test_a_bad_row_is_named(cells, words):
    rows = [{"block": "a", "evidence": "1 failure in 90 miles"}, {"block": "b"} | cells]
    with pytest.raises(rw.InputError, match=words):
        rw.build_system(pd.DataFrame(rows))
