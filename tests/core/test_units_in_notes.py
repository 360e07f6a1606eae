"""A note or a caution that gives a length or an MTBF can be given its unit afterwards."""

import ast
import copy
import pickle
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.core.wording import amount, in_unit, joined, stated

NUMBER = r"\d[\d,]*(?:\.\d+)?"


def doubtful(u):
    """Results with many kinds of note and caution, whose exposures are all multiplied by `u`."""
    earlier = rw.Belief.from_test(failures=7, exposure=329 * u)
    judged = rw.Belief.from_mtbf_quantiles({0.05: 250 * u, 0.5: 600 * u, 0.95: 700 * u})
    chips = rw.Belief.from_roulette(
        {(100 * u, 200 * u): 9, (200 * u, 300 * u): 1, (300 * u, 400 * u): 9}
    )
    experts = [
        rw.Expert(name="A", belief=judged, lowest=400 * u),
        rw.Expert(name="B", belief=chips),
    ]
    tests = [
        rw.EarlierTest(name="DT1", failures=0, exposure=900 * u),
        rw.EarlierTest(name="DT2", failures=40, exposure=1000 * u, weight=0.5),
    ]
    limits = {"requirement": 35 * u, "consumer_risk": 0.2}
    strong = rw.Belief.from_test(failures=20, exposure=4000 * u)
    modes = {"mode": list("abcd"), "failures": [4, 3, 1, 1], "fef": [0.7, 0.5, 0.8, 0.6]}
    blocks = {"block": ["a", "b"], "failures": [6, 0], "exposure": [900 * u, 500 * u]}
    return [
        earlier.updated(failures=30, exposure=100 * u),
        rw.Belief.pool([earlier, judged]),
        chips,
        rw.combine_evidence(experts=experts, tests=tests),
        rw.combine_evidence(tests=tests),
        rw.assurance_plans(strong.updated(failures=1, exposure=30 * u), **limits),
        rw.assurance_plans(
            rw.Belief.from_test(failures=40, exposure=1300 * u).discounted(weight=0.1), **limits
        ),
        rw.sequential_plan(earlier, **limits, max_exposure=300 * u, min_exposure=50 * u),
        rw.project_growth(modes, exposure=1000 * u),
        rw.build_system(blocks),
    ]


def texts(results):
    return [text for result in results for text in (*result.notes, *result.cautions)]


def test_every_number_that_depends_on_the_unit_is_followed_by_it():
    small, large = doubtful(1), doubtful(10)
    codes = {caution.code for result in small for caution in result.cautions}
    assert {"test-disagrees", "latest-test-short", "weight-shortened", "outside-limits"} <= codes
    lengths = 0
    for one, other in zip(texts(small), texts(large), strict=True):
        # The growth prior's two symbols are rates, and the sentence defines them by lengths.
        one, other = (in_unit(text, "miles").split("so λ_B is")[0] for text in (one, other))
        for found, scaled in zip(re.finditer(NUMBER, one), re.findall(NUMBER, other), strict=True):
            has_unit = bool(re.match(f"( to {NUMBER})? miles", one[found.end() :]))
            assert has_unit == (found[0] != scaled), (found[0], one)
            lengths += has_unit
    assert lengths > 60


def test_a_verdict_and_its_text_have_the_unit_and_the_result_keeps_none():
    belief = rw.Belief.from_test(failures=7, exposure=3290).updated(failures=12, exposure=1000)
    (caution,) = belief.verdict("miles").cautions
    assert (type(caution), caution.code) == (rw.Caution, "test-disagrees")
    assert "an MTBF of 83.3 miles (12 failures in 1,000 miles)" in caution
    assert caution in belief.describe("miles")
    text = belief.to_text("miles")
    assert "Updated with 12 failures in 1,000 miles." in text
    assert (text.count("conflicts with the prior"), text.count("an exposure of")) == (1, 0)
    assert "(12 failures in an exposure of 1,000)" in belief.cautions[0]


@pytest.mark.parametrize("again", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_copy_keeps_the_places_of_the_unit(again):
    caution = again(rw.Caution("code", "After " + stated(500) + "."))
    assert (caution, in_unit(caution, "km")) == ("After 500.", "After 500 km.")


@given(st.lists(st.text() | st.integers(1, 999)), st.text(), st.text(min_size=1))
def test_only_amounts_are_given_the_unit_whatever_the_user_wrote(parts, separator, unit):
    phrase = joined(separator, [x if isinstance(x, str) else amount(x, "") for x in parts])
    assert phrase == separator.join(map(str, parts))
    with_units = (x if isinstance(x, str) else f"{x} {unit}" for x in parts)
    assert in_unit(phrase, unit) == separator.join(with_units)


def unitless_in_f_strings(source):
    """The lines where an f-string would lose a length's place for its unit.

    The first number of a range needs none, since the second gives it.
    """
    writers = {"amount", "stated", "length_of", "mean_length"}
    for text in (one for one in ast.walk(ast.parse(source)) if isinstance(one, ast.JoinedStr)):
        for piece, after in zip(text.values, [*text.values[1:], None], strict=True):
            if not re.match(r" to\b", after.value if isinstance(after, ast.Constant) else ""):
                yield from (
                    call.lineno
                    for call in ast.walk(piece)
                    if isinstance(call, ast.Call)
                    and ast.unparse(call.func).rpartition(".")[2] in writers
                    and [ast.unparse(one) for one in call.args[1:2]] in ([], ["''"])
                    and "exposure_unit" not in {one.arg for one in call.keywords}
                )


def test_no_f_string_loses_the_place_of_a_unit():
    sample = (
        'f"{stated(a)} to {stated(b, unit)}"\nf"at {scale.amount(a)}."\nf"{amount(a, \'\', 3)}"'
    )
    assert list(unitless_in_f_strings(sample)) == [2, 3]
    assert [
        f"{file}:{line}"
        for file in Path(rw.__file__).parent.rglob("*.py")
        for line in unitless_in_f_strings(file.read_text(encoding="utf-8"))
    ] == []
