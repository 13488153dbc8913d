import pytest
from hypothesis import HealthCheck, settings

from certify.proof import attempts

# Derandomised, so that every run tries the same examples.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def faults_in_the_search_are_raised(monkeypatch):
    """A job outlives an error in the search, which would hide the fault from a test."""

    def raising(error):
        raise error

    monkeypatch.setattr(attempts, "search_failed", raising)
