"""Review a programme each month, from its own workbook."""

from ...datasets.programme import simulated_programme
from ...io.study.entries import Entry, UserFile
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..programme.review import ReviewPart


def _trucks(study: Editor) -> None:
    review = study["review"]
    workbook = UserFile("simulated-programme.csv", simulated_programme().encode())
    review.put("source", Entry(workbook, review.origin))
    review.set(per_hour=15)
    charged = "Chargeability: Hardware, Software"
    review.write(
        "requirements",
        {
            "name": ["OMF", "EFF", "Availability"],
            "mtbf": [2000, 950, None],
            "keep": [f"Score: OMF; {charged}", f"Score: OMF, EFF; {charged}", "Score: OMF, EFF"],
            "availability": [None, None, 0.8],
            "planned": ["DT1: 2000; DT2: 2800; LUT: 3200; DT3: 3800", "", ""],
        },
    )


PROGRAMME = registered(
    Blueprint(
        id="programme",
        title="A programme's review",
        method=(
            "The incidents are split into classes that do not overlap. The rate of all incidents "
            "in the latest phase has a gamma distribution. Its shares among the classes have a "
            "Dirichlet distribution that borrows from the other phases. Every chance comes from "
            "one set of 40,000 draws."
        ),
        examples=(Example("trucks", "a simulated programme", "miles", _trucks),),
        parts={"review": ReviewPart},
        pages=[Page("review", "", ["unit", "review"], ["review"])],
        value="review",
    )
)
