import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"

# A shell's background job ignores Ctrl-C, and the tests that press it would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Between them, these compile the search for each mix of law, fleet and day.
SEARCHES = (
    "tests/alns/",
    "tests/cli/test_working_day.py",
    "tests/model/test_new_law.py",
    "tests/recourse/timing/",
    "tests/test_missing_roads.py",
)


def group_of(test):
    """Tests that need the same kernels, or the same fixtures, go to the same worker."""
    file = test.nodeid.partition("::")[0]
    if file.startswith(SEARCHES) and not file.endswith("test_new_parts.py"):
        return "paper" if "paper" in test.nodeid else "tuned"
    return "mip" if file.startswith("tests/mip/") else file


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    """Each worker begins with one preset. Later tests find those kernels in the cache."""
    if hasattr(config, "workerinput"):
        first = {"tuned": 0, "paper": 1, "mip": 2}
        items.sort(key=lambda test: first.get(group_of(test), len(first)))
        for test in items:
            test.add_marker(pytest.mark.xdist_group(group_of(test)))


@pytest.fixture(scope="session")
def data():
    """The folder of public benchmark files and reference values."""
    if not SHARED.is_dir():
        pytest.skip("needs the benchmark files in ../shared/data")
    return SHARED
