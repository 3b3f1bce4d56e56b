"""With a numba that lacks one of its internals, the results are the same."""

import os
import subprocess
import sys

import pytest

REMOVALS = {
    "every run compiles anew": """
from numba.core import caching
del caching.IndexDataCacheFile._load_index
""",
    "compiling takes longer": """
from numba.core import codegen
codegen.JITCodeLibrary = type("Renamed", (), {})
""",
    "runs far slower": """
from numba.cpython import tupleobj
del tupleobj.namedtuple_getattr
""",
}
EVALUATE = """
import sdvrp
orders = sdvrp.Tables.from_history([[4, 6, 6, 8], [0, 5, 10], [7, 8, 9]])
places = [(0, 0), (30, 1), (33, 40), (2, 45)]
for demand in (orders, [6, 5, 8]):
    problem = sdvrp.Problem(demand=demand, capacity=16, coordinates=places)
    result = sdvrp.evaluate(problem, sdvrp.Plan([[2, 1, 3]]))
    print(round(result.cost, 9), round(result.padding, 9))
"""
SOLVE = """
import sdvrp
result = sdvrp.solve(sdvrp.read("R-25"), alpha=0.7, iterations=500)
print(result.plan, [each.uses for each in result.operators])
"""


def run(script, **environment):
    done = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def figures():
    return run(EVALUATE).stdout


@pytest.mark.parametrize("warning", REMOVALS)
def test_a_plan_has_the_same_figures(figures, warning):
    done = run(REMOVALS[warning] + EVALUATE, NUMBA_DISABLE_JIT="0")
    assert done.stdout == figures
    assert warning in done.stderr


def test_plain_python_needs_no_internal(figures):
    done = run("".join(REMOVALS.values()) + EVALUATE, NUMBA_DISABLE_JIT="1")
    assert (done.stdout, done.stderr) == (figures, "")


@pytest.mark.sweep
def test_a_search_finds_the_same_plan_by_plain_njit():
    removals = REMOVALS["every run compiles anew"] + REMOVALS["compiling takes longer"]
    done = run(removals + SOLVE, NUMBA_DISABLE_JIT="0")
    assert "compiling takes longer" in done.stderr
    assert done.stdout == run(SOLVE).stdout
