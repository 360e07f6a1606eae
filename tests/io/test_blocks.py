import io

import pandas as pd
import pytest

import relwidgets as rw

ROWS = [["Engine", 3, 12000, None, None], ["Cab", 0, 9000.5, None, None]]
ROWS.append(["Body", None, None, 1500, 8000])
PLAIN = pd.DataFrame(ROWS, columns=["block", "failures", "exposure", "low", "high"])
PARTS = "Part,Qty,Failures,Hours\nPump,4,2,1000\nTank,1,1,1000\n"


@pytest.mark.parametrize(
    "headers",
    [
        "block|failures|exposure|low|high",
        "Subsystem|No. of failures|Miles driven|MTBF (low)|MTBF (high)",
        "Component name|# Failures|Total operating time (h)|Min MTBF [h]|Max MTBF [h]",
        "LRU|Observed faults|FlightHours|MTBF, lower bound|MTBF, upper bound",
        "What it is|Failure count|Test length|Pessimistic MTBF|Optimistic MTBF",
    ],
)
@pytest.mark.parametrize("kind", ["csv", "semicolons", "xlsx"])
def test_reasonable_headers_in_any_file(headers, kind):
    table, file = PLAIN.set_axis(headers.split("|"), axis=1), io.BytesIO()
    table["Repair hours"] = [2, 3, 4]
    if kind == "xlsx":
        table.to_excel(file, index=False, startrow=2)
    else:
        table.to_csv(file, index=False, **({"sep": ";", "decimal": ","} if kind != "csv" else {}))
    blocks = rw.read_blocks(file.getvalue(), strict=True)
    pd.testing.assert_frame_equal(blocks, PLAIN, check_dtype=False)
    assert "Repair hours" in " ".join(blocks.attrs["notes"])


def test_the_worded_columns_are_read_too():
    wayne = rw.datasets.wayne_vehicle_blocks()
    read = rw.read_blocks(wayne.to_csv(index=False))
    assert rw.build_system(read, mission=100).belief == rw.build_system(wayne, mission=100).belief


def test_a_number_of_parts_is_a_doubt_that_reaches_the_projection():
    with pytest.warns(rw.DoubtWarning, match="Qty"):
        system = rw.build_system(rw.read_blocks(PARTS))
    modes = {"mode": ["a"], "failures": [2], "fef": [0.5]}
    growth = rw.project_growth(modes, exposure=700, prior=system.belief)
    assert [caution.code for caution in growth.belief.cautions] == ["doubt-quantity"]
    for quantity, failures in (("Qty", 9), (False, 3)):
        system = rw.build_system(rw.read_blocks(PARTS, quantity=quantity, strict=True))
        assert system.belief.rate.mean() == pytest.approx(failures / 1000, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Part,Low (failure rate),High (failure rate)\na,0.1,0.2\n", "No columns say"),
        ("Part,MTBF\na,200\nb,300\n", "Lowest MTBF"),
        ("Part,Failures,Betrieb\na,1,200\n", 'exposure="Betrieb"'),
        ("Part,Failures,Hours,Miles\na,1,20,900\n", "could each be the exposure"),
        ("Part,Failures,Hours\na,,20\nb,1,30\n", "blank_is_zero"),
        ("Part,Failures,Hours\na,,20\n", "blank_is_zero"),
        ("Part,Failures,Hours\na,1,20\na,1,30\n", "listed twice"),
        ("Part,Failures,Hours\na,1,20\nb,1,30\nSystem total,2,50\n", "counted twice"),
        ("Part,Failures,Miles,Low (h),High (h)\na,1,20,5,50\n", "different units"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused(text, words):
    with pytest.raises(rw.InputError, match=words):
        rw.read_blocks(text)
