"""The printer of generated Python."""

import ast
import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from relwidgets.core.code import WIDTH, Name, Script, call, columns, expression_of

ATOMS = st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text()
VALUES = st.recursive(
    ATOMS | st.text("ab\n\"'\\", min_size=90, max_size=120),
    lambda inner: st.lists(inner) | st.lists(inner).map(tuple) | st.dictionaries(st.text(), inner),
    max_leaves=20,
)


@given(VALUES.filter(lambda value: value is not None))
def test_any_value_reads_back_however_it_is_wrapped(value):
    tree = call("dict", key=value).item("key")
    assert eval(str(tree)) == value
    assert ast.dump(ast.parse(str(tree))) == ast.dump(ast.parse(tree.line))


def test_a_long_call_is_wrapped_within_the_width():
    inner = call("rw.Belief.from_test", failures=7, exposure=329.0, weight=None)
    tree = call("rw.assurance_plans", inner, times=np.arange(100.0), on="rate").attribute("table")
    lines = str(tree).splitlines()
    assert lines[1] == "    rw.Belief.from_test(failures=7, exposure=329),"
    assert lines[-2:] == ['    on="rate",', ").table"]
    assert max(map(len, lines)) <= WIDTH
    assert len(lines) < 12


def test_a_table_has_none_for_each_blank():
    assert str(columns({"fef": np.array([0.5, math.nan])})) == '{"fef": [0.5, None]}'


def test_a_script_names_whole_subtrees_and_never_text():
    fit, script = call("fit", 1), Script()
    script.assign("limit", 1)
    script.assign("model", fit)
    belief = script.assign("belief", fit.method("belief", unit="fit(1)"))
    script.show(call("plan", [belief, fit], 1))
    assert str(script).splitlines()[2:] == [
        'belief = model.belief(unit="fit(1)")',
        "plan([belief, model], 1)",
    ]


def test_a_name_that_is_used_again_forgets_its_old_value():
    script = Script()
    script.assign("x", call("first"))
    script.assign("x", call("second", call("first")))
    script.show(expression_of([call("first"), Name("x")]))
    assert str(script).splitlines()[1:] == ["x = second(x)", "[first(), x]"]
