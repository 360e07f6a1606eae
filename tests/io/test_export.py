import pandas as pd

from relwidgets.io.files.export import to_csv


def test_formulas_become_text_and_numbers_stay_numbers():
    table = pd.DataFrame({"=name": ["=1+1", " @x", "a,b"], "n": [-1, 2, 3], "x": [-0.1, 1 / 3, 2]})
    assert to_csv(table) == (
        "'=name,n,x\n'=1+1,-1,-0.1\n' @x,2,0.3333333333333333\n\"a,b\",3,2.0\n"
    )
