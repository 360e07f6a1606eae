import pytest
from hypothesis import given

from relwidgets.core.wording import chance, figure, literal, with_a
from tests.support import log_uniform


@pytest.mark.parametrize(
    ("value", "rounding", "text"),
    [
        (146.31, "up", "146.4"),
        (146.39, "down", "146.3"),
        (0.1 + 0.2, "up", "0.3"),
        (1234567.2, "nearest", "1,234,567"),
        (0.00001234, "nearest", "0.00001234"),
        (9999.9, "up", "10,000"),
        (1.23441e20, "up", "1.235e+20"),
    ],
)
def test_figure(value, rounding, text):
    assert figure(value, rounding=rounding) == text


@given(log_uniform(1e-30, 1e30))
def test_rounding_up_never_shortens_and_code_is_exact(value):
    assert (
        value * (1 - 1e-12) <= float(figure(value, rounding="up").replace(",", "")) < value * 1.002
    )
    assert float(literal(value)) == value


def test_a_chance_is_never_shown_as_certain():
    assert [chance(p) for p in (1e-9, 0.2, 0.99999)] == ["<0.1%", "20.0%", ">99.9%"]


def test_the_article_follows_the_spoken_number():
    numbers = ("8%", "89.3%", "11%", "18.5%", "1.8%", "110%", "20%", ">99.9%")
    assert [with_a(one).split()[0] for one in numbers] == ["an"] * 4 + ["a"] * 4
