import gc

import pytest
from hypothesis import HealthCheck, settings

import relwidgets as rw

# Seeded, so that a run can be repeated. No deadline: a first call may compile a kernel.
settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=1000)
settings.register_profile("brief", settings.get_profile("quick"), max_examples=10)
settings.load_profile("quick")


def pytest_collection_finish():
    """Or the collector would spend a twentieth of the run walking the imported libraries."""
    gc.freeze()


@pytest.fixture(scope="session")
def thorough(request):
    """For the seeded tests that do not use Hypothesis."""
    return request.config.getoption("hypothesis_profile") == "thorough"


@pytest.fixture(scope="session")
def earlier():
    """The helicopter's developmental test (Haman et al., 2024)."""
    return rw.Belief.from_test(failures=7, exposure=329)


@pytest.fixture(scope="session")
def helicopter(earlier):
    return earlier.degraded(rw.Degradation.uniform(0.10, 0.30, on="rate"))
