"""Review a programme each month, from its own workbook."""

from ...datasets.programme import simulated_programme
from ...io.study.entries import Entry, UserFile
from ..beliefs.degradation import DegradationPart
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..programme.next_test import NextTestPart
from ..programme.requirements import RequirementsPart
from ..programme.review import ReviewPart
from ..programme.workbook import WorkbookPart


def _trucks(study: Editor) -> None:
    workbook = UserFile("simulated-programme.csv", simulated_programme().encode())
    study["data"].put("source", Entry(workbook, study.origin))
    study["requirements"].set(per_hour=15)
    study["degradation"].set(low=0.05, high=0.15)
    charged = "Chargeability: Hardware, Software"
    study["requirements"].write(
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
            "Dirichlet distribution that borrows from the other phases. A fix in that phase is "
            "credited as far as the programme's fixes have worked. Every chance comes from one "
            "set of 40,000 draws."
        ),
        examples=(Example("trucks", "a simulated programme", "miles", _trucks),),
        parts={
            "data": WorkbookPart,
            "requirements": RequirementsPart,
            "review": ReviewPart,
            "degradation": DegradationPart,
            "next_test": NextTestPart,
        },
        pages=[
            Page("workbook", "Workbook", ["unit", "data"], ["data"]),
            Page("requirements", "Requirements", ["requirements"], ["requirements"]),
            Page("review", "Review", ["data.file", "review"], ["review"]),
            Page("plan", "Plan", ["next_test", "degradation"], ["next_test", "degradation"]),
        ],
        value="review",
        opens_on="review",
    )
)
