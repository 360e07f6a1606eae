import numpy as np
import pytest

import relwidgets as rw
from tests.support import THRESHOLDS

PLAN = rw.Plan(exposure=335, allowed_failures=11)


def test_at_the_start_it_is_the_plans_own_chance(helicopter):
    risks = rw.assurance_risks(helicopter, exposure=335, allowed_failures=11, **THRESHOLDS)
    progress = rw.track_test(helicopter, PLAN, failures=0, exposure=0)
    assert progress.pass_probability == pytest.approx(risks.pass_probability, abs=1e-12)


def test_matches_simulated_tests_that_began_the_same_way(helicopter):
    generator, size = np.random.default_rng(1), 2_000_000
    rates = generator.gamma(7.001, 1 / 329, size) * generator.uniform(1.1, 1.3, size)
    alike = rates[generator.poisson(100 * rates) == 5]
    passed = generator.poisson(235 * alike) <= 6
    progress = rw.track_test(helicopter, PLAN, failures=5, exposure=100)
    error = passed.std() / np.sqrt(len(passed))
    assert progress.pass_probability == pytest.approx(passed.mean(), abs=3 * error)
    assert "235 hours to go, and room for 6 failures" in progress.describe("hours")


@pytest.mark.parametrize(
    ("failures", "exposure", "status", "chance"),
    [(12, 200, "failed", 0), (12, 335, "failed", 0), (11, 335, "passed", 1), (3, 400, "passed", 1)],
)
def test_a_decided_test(helicopter, failures, exposure, status, chance):
    progress = rw.track_test(helicopter, PLAN, failures=failures, exposure=exposure)
    assert (progress.status, progress.pass_probability) == (status, chance)
    assert repr(progress).startswith(f"The test is {status}.")


def test_too_many_failures_past_the_end_is_not_guessed_at(helicopter):
    with pytest.raises(rw.InputError, match="when the failures came"):
        rw.track_test(helicopter, PLAN, failures=12, exposure=400)
