"""Combine the tests of a family of variants, and plan the next."""

from ...core.code import Script
from ...datasets.published import stryker_totals
from ...datasets.simulated import simulated_stryker
from ..data.reading import VariantsDataPart
from ..framework.answers import Answers
from ..framework.blueprint import Blueprint, Example, Page, registered
from ..framework.view import Editor
from ..planning.test import give_pass_mark
from ..variants.comparison import VariantsPart
from ..variants.totals import TotalsPart
from .testing import TEST_FACTS, TEST_PARTS, pages_of_test, write_test


def _stryker(study: Editor) -> None:
    study["required"].set(requirement=1000, objective=1400)
    study["data"].set(value=stryker_totals())
    study["degradation"].set(direction="none")
    study["explorer"].set(max_failures=15)
    give_pass_mark(study, 10_000)
    study["tracker"].set(failures=0, exposure=100)
    study["posterior"].set(failures=7, exposure=10_000)


def _simulated_log(study: Editor) -> None:
    _stryker(study)
    study["data"].set(value=simulated_stryker())
    study["view"].set(distribution="weibull")


def _write_script(script: Script, answers: Answers) -> None:
    comparison = answers["view"].result()
    script.assign("comparison", comparison)
    if fit := comparison.fits.get("bayes"):
        script.assign("fit", fit)
    write_test(script, answers)
    script.show(comparison)


VARIANTS = registered(
    Blueprint(
        id="variants",
        title="A family of variants",
        method=(
            "Variants and test phases are combined by regression, and by a hierarchical model "
            "sampled by Markov chain Monte Carlo. See Dickinson et al. (2015), Statistical Methods"
            " for Combining Information: Stryker Family of Vehicles Reliability Case Study."
        ),
        examples=(
            Example("stryker", "the Stryker family (Dickinson et al., 2015)", "miles", _stryker),
            Example("log", "a simulated failure log", "miles", _simulated_log),
        ),
        parts={"data": VariantsDataPart, "totals": TotalsPart, "view": VariantsPart, **TEST_PARTS},
        facts={"data": "data.fact", "belief": "view.belief", **TEST_FACTS},
        pages=[
            Page(
                "data",
                "Data",
                ["unit", "required", "data.main", "data"],
                ["data", "totals"],
                if_skipped="Or fill in “Totals” below, and go on to Compare.",
            ),
            Page("compare", "Compare", ["required", "view", "view.chosen"], ["view", "totals"]),
            *pages_of_test(["view.chosen"]),
        ],
        value="view",
        opens_on="compare",
        write_script=_write_script,
    )
)
