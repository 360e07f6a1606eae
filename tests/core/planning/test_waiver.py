"""No headline waives a test that the direct evidence calls for."""

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.core.beliefs.forms.curve import Curve
from relwidgets.core.beliefs.modelled import Modelled
from relwidgets.core.beliefs.reliability import modelled_reliability
from relwidgets.core.code import Name
from relwidgets.core.wording import in_unit
from tests.support import rebuilt

LIMITS = {"requirement": 1000, "consumer_risk": 0.2}
RECORD = rw.Belief.from_test(failures=100, exposure=200_000)
DOUBT = rw.Caution("unread-column", "A column <b> was not read.")


def codes(result):
    return [caution.code for caution in result.cautions]


def modelled(shape, rate, test, *warnings):
    words = {"account": (), "warnings": warnings, "source": lambda: Name("fit")}
    return rw.Belief(Modelled((shape,), (rate,), (0.0,), test=test, **words))


def test_evidence_that_suffices_comes_with_its_classical_bound_and_a_confirming_test():
    plans = rw.assurance_plans(rw.Belief.from_test(failures=0, exposure=830), **LIMITS)
    assert plans.status == "no test needed"
    assert "No test is needed" not in plans.describe()
    assert f"at least {830 / stats.gamma.ppf(0.8, 1):.0f} with 80% confidence" in plans.describe()
    assert plans.confirming_test.exposure == pytest.approx(1000 * np.log(5))
    assert "test for 1,610 and accept no failures" in plans.describe()
    assert codes(plans) == ["few-failures", "untested"]
    assert codes(rw.assurance_plans(rw.Belief.from_test(failures=3, exposure=9000), **LIMITS)) == [
        "untested"
    ]


@pytest.mark.parametrize(
    ("belief", "expected"),
    [
        (RECORD.updated(failures=1, exposure=900), ["latest-test-short"]),
        (RECORD.updated(failures=6, exposure=1000), ["test-disagrees", "latest-test-short"]),
        (RECORD.updated(failures=0, exposure=20_000), ["test-disagrees"]),
        (
            RECORD.updated(failures=5, exposure=9000).updated(failures=1, exposure=900),
            ["latest-test-short"],
        ),
        (
            rw.Belief.from_test(failures=30, exposure=27_000).degraded(rw.Degradation.fixed(-1)),
            ["latest-test-short"],
        ),
        (
            rw.Belief.pool(
                [RECORD, rw.Belief.from_test(failures=9, exposure=5000)], weights=[9, 1]
            ),
            ["latest-test-short"],
        ),
    ],
)
def test_a_poor_or_disputed_latest_test_stops_the_waiver(belief, expected):
    for same in (belief, rebuilt(belief.to_code())):
        plans = rw.assurance_plans(same, **LIMITS)
        assert plans.status == "confirming test needed"
        assert plans.recommended == plans.confirming_test
        assert codes(plans) == expected
    mark = rw.pass_mark(belief, exposure=3000, **LIMITS)
    for verdict in (plans.verdict(), plans.judge(plans.plan(allowed_failures=0)), mark.verdict()):
        assert verdict.headline.startswith("A confirming test is needed.")
    assert "Without it, the same test can allow 1 failure." in mark.describe()


def test_the_rule_holds_for_one_shot_systems():
    record = rw.ReliabilityBelief.from_test(failures=10, trials=300)
    limits = {"requirement": 0.85, "consumer_risk": 0.2}
    plans = rw.assurance_plans(record.updated(failures=4, trials=20), **limits)
    assert codes(plans) == ["test-disagrees", "latest-test-short"]
    assert plans.recommended == rw.pass_fail_plans(**limits).recommended
    level = rw.ReliabilityBelief.beta(90, 10).updated(failures=3, trials=20)
    assert rw.assurance_plans(level, **limits).status == "no test needed"


def test_a_plan_of_no_length_is_never_offered_where_a_test_is_needed(helicopter):
    plans = rw.assurance_plans(helicopter, requirement=35, consumer_risk=0.2)
    assert "a test is needed" in plans.judge(rw.Plan(exposure=0, allowed_failures=0)).headline


def test_a_model_that_misses_its_own_test_says_so_with_both_figures():
    # A fleet whose rates all doubled: the model's 80% interval is 50.5 to 68.
    belief = modelled(74, 4320, rw.DirectTest(48, 2000, "the test in phase OT"))
    (caution,) = belief.cautions
    assert caution.code == "test-disagrees"
    assert all(part in caution.text for part in ("58.6", "41.7", "phase OT"))
    assert belief.discounted(weight=0.1).cautions == (caution,)
    assert not modelled(52, 2200, rw.DirectTest(48, 2000)).cautions


@pytest.mark.parametrize(("shape", "expected"), [(2, 1), (3, 40), (40, 3), (30, 30), (200, 60)])
def test_a_true_model_seldom_raises_the_caution_and_a_false_one_does(shape, expected):
    generator = np.random.default_rng(shape)

    def share(shift):
        counts = generator.poisson(shift * expected * generator.gamma(shape, 1 / shape, 300))
        beliefs = (
            modelled(shape + n, shape + expected, rw.DirectTest(n, expected)) for n in counts
        )
        return np.mean([bool(belief.cautions) for belief in beliefs])

    assert share(1) < 0.08
    if min(shape, expected) >= 30:
        assert share(2.5) > 0.8


def test_a_one_shot_model_is_checked_too():
    def cautions(failures):
        curve, test = Curve.beta(190 + 30 - failures, 10 + failures), rw.DirectTest(failures, 30)
        words = {"account": (), "warnings": (), "source": Name("fit")}
        return codes(modelled_reliability(curve, test=test, **words))

    assert (cautions(2), cautions(8)) == ([], ["test-disagrees"])


def test_a_caution_is_shown_once_by_everything_that_rests_on_it():
    source, change = modelled(7, 7500, None, DOUBT), rw.Degradation.uniform(0.1, 0.3)
    belief = rw.Belief.pool([source, source.degraded(change)]).discounted(weight=0.9)
    plan, seen = rw.Plan(exposure=3000, allowed_failures=2), {"failures": 1, "exposure": 900}
    for result in (
        belief.updated(**seen),
        rw.assurance_plans(belief, **LIMITS),
        rw.assurance_risks(belief, **vars(plan), requirement=1000),
        rw.pass_mark(belief, exposure=9000, **LIMITS),
        rw.track_test(belief, plan, **seen),
        rw.analyse_test(belief, **seen, requirement=1000),
        rw.prior_conflict(belief, **seen),
        rw.plan_sensitivity(belief, change, plan, **LIMITS, degradations=0, weights=1),
    ):
        assert result.cautions.count(DOUBT) == 1
        shown = tuple(in_unit(caution, "miles") for caution in result.cautions)
        assert result.verdict("miles").cautions == shown
        assert result.describe().count(DOUBT.text) == repr(result).count(DOUBT.text) == 1
        assert result._repr_html_().count("A column &lt;b&gt; was not read.") == 1
