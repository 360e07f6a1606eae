"""`relwidgets plan`."""

import argparse
import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from ..core.beliefs.belief import Belief
from ..core.beliefs.degradation import Degradation
from ..core.beliefs.mission import mission_mtbf
from ..core.errors import InputError
from ..core.planning.assurance import AssurancePlans, assurance_plans
from ..core.planning.sequential.bayesian import sequential_plan
from ..core.planning.sequential.plan import SequentialPlan
from ..core.wording import in_unit
from ..io.files.export import to_csv

_PRODUCER_RISK, _MAX_FAILURES = 0.3, 11
_EXAMPLE = """example:
  relwidgets plan --failures 7 --exposure 329 --degradation 0.1 0.3 --on rate \\
      --requirement 35 --objective 70 --consumer-risk 0.2 --producer-risk 0.3"""


def add_to(commands: Any) -> None:
    plan = commands.add_parser(
        "plan",
        help="print a table of assurance test plans",
        description="Print the shortest assurance test for each number of allowed failures.\n"
        "Risks, weights and degradations are fractions: 0.2 is 20%.",
        epilog=_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    plan.set_defaults(run=_plan)

    add = plan.add_argument_group("earlier evidence").add_argument
    add("--failures", type=int, required=True, metavar="N", help="failures in the earlier test")
    add("--exposure", type=float, required=True, metavar="T", help="its hours, miles or cycles")
    add("--weight", type=float, default=1.0, metavar="W", help="how much it counts (default: 1)")
    add(
        "--doubt",
        type=float,
        default=0.0,
        metavar="P",
        help="the chance that it does not apply, which lengthens the test (default: 0)",
    )

    group = plan.add_argument_group("change since then (default: none; negative is an improvement)")
    add = group.add_mutually_exclusive_group().add_argument
    add(
        "--degradation", type=float, nargs="+", metavar="D", help="one size, or the ends of a range"
    )
    add("--degradation-mean", type=float, metavar="D", help="only the mean: maximum entropy")
    add("--degradation-beta", type=float, nargs=2, metavar=("A", "B"), help="a beta distribution")
    group.add_argument(
        "--on",
        choices=["mtbf", "rate"],
        default="mtbf",
        help="whether the MTBF falls by D (the default) or the failure rate rises by D",
    )

    required = plan.add_argument_group("requirement (give one)").add_mutually_exclusive_group(
        required=True
    )
    required.add_argument(
        "--requirement", type=float, metavar="MTBF", help="the lowest acceptable MTBF"
    )
    required.add_argument(
        "--mission-reliability",
        type=float,
        metavar="P",
        help="the lowest acceptable chance of finishing the --mission",
    )

    add = plan.add_argument_group("what the test must show").add_argument
    add("--mission", type=float, metavar="T", help="a mission's length, for the sentences")
    add("--objective", type=float, metavar="MTBF", help="what the design aims for (optional)")
    add("--consumer-risk", type=float, default=0.2, metavar="P", help="default: 0.2")
    add(
        "--risk",
        choices=["average", "worst"],
        default="average",
        help="whether that limits the average over all passes (the default) or the worst pass",
    )
    add("--producer-risk", type=float, metavar="P", help="default: 0.3 if there is an objective")
    add("--max-failures", type=int, default=_MAX_FAILURES, metavar="N", help="default: 11")
    add("--max-exposure", type=float, metavar="T", help="the longest test (default: no limit)")
    add("--step", type=float, metavar="T", help="round each unit's share up to a multiple of T")
    add("--units", type=int, default=1, metavar="N", help="units that share the test (default: 1)")

    add = plan.add_argument_group("stopping early").add_argument
    add(
        "--sequential",
        action="store_true",
        help="print a test that stops once the result is clear; needs --max-exposure",
    )
    add("--min-exposure", type=float, metavar="T", help="accept no test before T")
    add(
        "--futility",
        type=float,
        metavar="P",
        help="reject once a pass is this unlikely (default: 0.05)",
    )

    add = plan.add_argument_group("output").add_argument
    add("--format", choices=["text", "csv", "json"], default="text")
    add("--exposure-unit", default="", metavar="WORD", help="such as hours; used in sentences")


def _plan(options: argparse.Namespace) -> None:
    earlier = Belief.from_test(
        failures=options.failures, exposure=options.exposure, weight=options.weight
    )
    belief = earlier.degraded(_degradation(options))
    if options.sequential:
        _sequential(belief, options)
        return
    _refuse(options, "goes with --sequential.", min_exposure=None, futility=None)
    producer_risk = options.producer_risk
    if producer_risk is None and options.objective is not None:
        producer_risk = _PRODUCER_RISK
    plans = assurance_plans(
        belief,
        requirement=_requirement(options),
        objective=options.objective,
        consumer_risk=options.consumer_risk,
        producer_risk=producer_risk,
        max_failures=options.max_failures,
        max_exposure=options.max_exposure,
        doubt=options.doubt,
        risk=options.risk,
        step=options.step,
        units=options.units,
        mission=options.mission,
    )
    recommended = plans.recommended and asdict(plans.recommended)
    document = {
        "status": plans.status,
        "plans": plans.table.to_dict("records"),
        "recommended": recommended,
    }
    if options.format == "csv" and plans.status != "feasible":  # the table alone would mislead
        print(plans.verdict(options.exposure_unit).headline, file=sys.stderr)
    _print(plans, document, options)


def _sequential(belief: Belief, options: argparse.Namespace) -> None:
    fixed_only = {"producer_risk": None, "step": None, "units": 1, "max_failures": _MAX_FAILURES}
    _refuse(options, "does not go with --sequential.", **fixed_only)
    if options.max_exposure is None:
        raise InputError("is needed with --sequential.", "max_exposure")
    plan = sequential_plan(
        belief,
        requirement=_requirement(options),
        objective=options.objective,
        consumer_risk=options.consumer_risk,
        max_exposure=options.max_exposure,
        min_exposure=options.min_exposure,
        doubt=options.doubt,
        mission=options.mission,
        **({} if options.futility is None else {"futility": options.futility}),
    )
    figures = (
        "pass_probability",
        "expected_exposure",
        "exposure_sd",
        "max_exposure",
        "consumer_risk",
        "worst_risk",
        "producer_risk",
    )
    document = {"accept": plan.accept.tolist(), "reject": plan.reject.tolist()}
    _print(plan, document | {name: getattr(plan.risks, name) for name in figures}, options)


def _refuse(options: argparse.Namespace, reason: str, **defaults: object) -> None:
    given = [name for name, default in defaults.items() if getattr(options, name) != default]
    if given:
        raise InputError(reason, given[0])


def _print(
    result: AssurancePlans | SequentialPlan, document: dict[str, Any], options: argparse.Namespace
) -> None:
    unit = options.exposure_unit
    cautions = [in_unit(caution, unit) for caution in result.cautions]
    if options.format == "csv":
        print(to_csv(result.table), end="")
        for caution in cautions:
            print(f"Caution: {caution}", file=sys.stderr)
    elif options.format == "json":
        words = {
            "verdict": result.describe(unit),
            "notes": [in_unit(note, unit) for note in result.notes],
            "cautions": [asdict(caution) for caution in cautions],
        }
        print(json.dumps(document | words, indent=2))
    else:
        print(result.to_text(unit))


def _requirement(options: argparse.Namespace) -> float:
    if options.mission_reliability is None:
        return float(options.requirement)
    if options.mission is None:
        raise InputError("is needed with --mission-reliability.", "mission")
    with _blame("mission_reliability"):
        return mission_mtbf(reliability=options.mission_reliability, mission=options.mission)


def _degradation(options: argparse.Namespace) -> Degradation:
    if options.degradation_mean is not None:
        with _blame("degradation_mean"):
            return Degradation.max_entropy(options.degradation_mean, on=options.on)
    if options.degradation_beta:
        with _blame("degradation_beta"):
            return Degradation.beta(*options.degradation_beta, on=options.on)
    sizes = options.degradation or [0]
    if len(sizes) > 2:
        raise InputError(f"takes one size or two; got {len(sizes)}.", "degradation")
    with _blame("degradation"):
        return Degradation.uniform(sizes[0], sizes[-1], on=options.on)


@contextmanager
def _blame(option: str) -> Iterator[None]:
    """Name the flag that the user typed, as well as the part of it at fault."""
    try:
        yield
    except InputError as error:
        raise InputError(f"cannot be used: {error}", option) from None
