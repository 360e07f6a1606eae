from hypothesis import example, given, settings
from hypothesis import strategies as st

from relwidgets.io.files.delimited import _split_plain, _split_quoted


@settings(max_examples=500)
@given(st.text('ab1,,;;\n "\t\0', max_size=12), st.sampled_from(",;\t "))
@example("a,b\n1,\n,2,3\n", ",")
def test_the_quick_split_agrees_with_the_csv_module(text, separator):
    if (quick := _split_plain(text, separator)) is not None:
        assert quick == _split_quoted(text, separator)


def test_an_ordinary_file_takes_the_quick_split():
    assert _split_plain("a,b c\n1,2\n", ",") == (["a", "b c", "1", "2"], [2, 2], [1, 2])
