"""See how a file is understood, before any analysis rests on it."""

from ...datasets.simulated import simulated_fleet
from ..data.reading import DataPart
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor


def _fleet(study: Editor) -> None:
    study["data"].set(value=simulated_fleet())


DATA = registered(
    Blueprint(
        id="data",
        title="Check your data",
        method="The data is shown as it was read. No model is fitted, and nothing is repaired.",
        examples=(Example("fleet", "a simulated fleet", "miles", _fleet),),
        parts={"data": DataPart},
        pages=[Page("check", "", ["unit", "data.main", "data"], ["data"])],
        value="data",
    )
)
