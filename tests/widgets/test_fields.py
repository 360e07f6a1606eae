import pytest
from hypothesis import given
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.widgets.framework.fields import Field, share

NUMBER = Field("x", "Length ({unit})", "", 1)
WHOLE = Field("x", "Failures", "", 1, whole=True)
RISK = share("x", "Risk", "", 0.2, 1, 50)


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [(NUMBER, " 1.5e3 ", 1500), (NUMBER, ".5", 0.5), (WHOLE, "7.0", 7), (RISK, "7 %", 0.07)],
)
def test_reads(field, text, value):
    assert field.parse(text) == value


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        (NUMBER, "", "needs a number"),
        (NUMBER, "1,234", "thousands or decimals"),
        (NUMBER, "nan", "must be a number"),
        (NUMBER, "1_0", "must be a number"),
        (NUMBER, "20%", "must be a number"),
        (WHOLE, "7.5", "whole number"),
        (RISK, "120", "from 0.01% to 99.99%"),
    ],
)
def test_refuses(field, text, message):
    with pytest.raises(rw.InputError, match=message):
        field.parse(text)


@given(st.floats(0.001, 0.999))
def test_a_value_survives_being_shown(value):
    assert RISK.parse(RISK.text(value)) == NUMBER.parse(NUMBER.text(value)) == value
