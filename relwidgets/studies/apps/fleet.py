"""Fit a fleet's test phases, check the model, and plan the next test."""

from ...datasets.simulated import simulated_fleet
from ..data.reading import DataPart
from ..fleet.checks import FleetChecksPart
from ..fleet.estimates import EstimatesPart
from ..fleet.fitter import FitterPart
from ..fleet.modes import FleetModesPart
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..planning.test import give_pass_mark
from .testing import TEST_FACTS, TEST_PARTS, pages_of_test, script_for


def _fleet(study: Editor) -> None:
    study["required"].set(requirement=90, objective=110)
    study["data"].set(value=simulated_fleet())
    study["fitter"].set(process="weibull")
    study["degradation"].set(low=0.05, high=0.35)
    study["explorer"].set(max_failures=30)
    give_pass_mark(study, 3000)
    study["tracker"].set(failures=2, exposure=200)
    study["posterior"].set(failures=30, exposure=3000)


FLEET = registered(
    Blueprint(
        id="fleet",
        title="A fleet over several phases",
        method=(
            "A hierarchical Poisson-process model of every unit, mode and phase, by default with "
            "factors that all modes share. It is sampled by Markov chain Monte Carlo. "
            "See Gilman et al. (2018), Bayesian Modeling and Test Planning for "
            "Multi-phase Reliability Assessment."
        ),
        examples=(Example("fleet", "a simulated fleet", "miles", _fleet),),
        parts={
            "data": DataPart,
            "fitter": FitterPart,
            "view": EstimatesPart,
            "modes": FleetModesPart,
            "checks": FleetChecksPart,
            **TEST_PARTS,
        },
        facts={"data": "data.fact", "belief": "view.value", **TEST_FACTS},
        pages=[
            Page("data", "Data", ["unit", "required", "data"], ["data"]),
            Page("fit", "Fit", ["view", "fitter"], ["view", "fitter"]),
            Page("modes", "Modes", ["view"], ["modes"]),
            Page("checks", "Checks", ["checks"], ["checks"]),
            *pages_of_test(["view"]),
        ],
        value="fitter",
        always=("view",),
        opens_on="fit",
        write_script=script_for("fit", "fitter"),
    )
)
