import pytest
from hypothesis import given
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.studies.framework import numerals
from relwidgets.studies.framework.fields import Field, Quantity
from relwidgets.widgets import PriorElicitor
from tests.widgets.user import enter

LENGTH = Field("Length", "", "x", quantity=Quantity.EXPOSURE)
WHOLE = Field("Failures seen", "", "x", whole=True)
RISK = Field("Risk", "", "x", quantity=Quantity.PERCENT, limits=(0.01, 99.99))
SHARE = Field("Effect", "", "x", quantity=Quantity.FRACTION)
marks = st.sampled_from(".,")


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (LENGTH, " 1.5e3 ", 1500),
        (LENGTH, ".5", 0.5),
        (LENGTH, "18 500", 18500),
        (LENGTH, "18\u202f500,5", 18500.5),
        (LENGTH, "18'500.5", 18500.5),
        (LENGTH, "1,234,567", 1234567),
        (LENGTH, "1.234.567", 1234567),
        (LENGTH, "1,20,000", 120000),
        (LENGTH, "1.234,5", 1234.5),
        (LENGTH, "1,234.567", 1234.567),
        (LENGTH, "0,125", 0.125),
        (LENGTH, "12,5", 12.5),
        (LENGTH, "1200 hours", 1200),
        (LENGTH, "1200h", 1200),
        (LENGTH, "1 Hr.", 1),
        (WHOLE, "7.0", 7),
        (WHOLE, "12 failures", 12),
        (RISK, "32.1%", 0.321),
        (RISK, "0.85 %", 0.0085),
        (SHARE, "70%", 0.7),
    ],
)
@pytest.mark.parametrize("decimal", ".,")
def test_reads_alike_in_every_locale(field, text, value, decimal):
    assert field.parse(text, decimal, "hours") == value
    assert numerals.reading(text, decimal) == ""


@pytest.mark.parametrize(
    ("text", "decimal", "value", "reading"),
    [
        ("18,500", ".", 18500, "Read as 18500. For a decimal, use “.”."),
        ("18.500", ",", 18500, "Read as 18500. For a decimal, use “,”."),
        ("18,500", ",", 18.5, "Read as a decimal, under 19. For thousands, type 18 500."),
        ("18.500", ".", 18.5, ""),
    ],
)
def test_the_locale_decides_the_rest_and_says_so(text, decimal, value, reading):
    assert (LENGTH.parse(text, decimal), numerals.reading(text, decimal)) == (value, reading)
    for other in ".,":
        assert LENGTH.parse(numerals.for_any_locale(text, decimal), other) == value


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        (LENGTH, "", "needs a number"),
        (LENGTH, "nan", "must be a number"),
        (LENGTH, "1_0", "must be a number"),
        (LENGTH, "1,2,3", "must be a number"),
        (LENGTH, "12 34", "must be a number"),
        (LENGTH, "1,234.5.6", "must be a number"),
        (LENGTH, "20%", "is in hours"),
        (LENGTH, "20 miles", "No number is converted"),
        (LENGTH, "18.5k", "is in hours"),
        (WHOLE, "7.5", "whole number"),
        (WHOLE, "7 hours", "must be a number"),
        (RISK, "120", "from 0.01% to 99.99%"),
        (RISK, "0.85", "could mean 85% or 0.85%"),
    ],
)
def test_refuses(field, text, message):
    with pytest.raises(rw.InputError, match=message):
        field.parse(text, ".", "hours")


@given(st.floats(0.001, 0.999) | st.integers(1001, 9999).map(lambda n: n / 1e5), marks)
def test_a_value_survives_being_shown(value, decimal):
    for field in (RISK, LENGTH, SHARE):
        assert field.parse(field.text(value, decimal), decimal) == value


@given(st.integers(0, 10**12), st.integers(0, 99), marks)
def test_what_a_locale_writes_is_read_back(whole, hundredths, decimal):
    swap = str.maketrans(".,", ".," if decimal == "." else ",.")
    assert LENGTH.parse(f"{whole:,}".translate(swap), decimal) == whole
    text = f"{whole:,}.{hundredths:02}"
    assert LENGTH.parse(text.translate(swap), decimal) == float(text.replace(",", ""))


def test_a_browser_with_another_locale_changes_no_value():
    prior = PriorElicitor(exposure=1.125)
    prior.controls.set_state({"decimal": ","})
    enter(prior, failures="3")
    assert (prior.exposure, prior.problem) == (1.125, "")
    enter(prior, exposure="1.125")
    assert prior.exposure == 1125
