"""With a numba that lacks one of its internals, the results are the same."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

REMOVE_AN_INTERNAL = """
from numba.core import caching
del caching.IndexDataCacheFile._load_index
"""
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


@pytest.mark.parametrize("is_interpreted", [False, True])
def test_a_plan_has_the_same_figures(figures, is_interpreted):
    done = run(REMOVE_AN_INTERNAL + EVALUATE, NUMBA_DISABLE_JIT=str(int(is_interpreted)))
    assert done.stdout == figures
    assert ("lacks a part that sdvrp uses" in done.stderr) == (not is_interpreted)


def test_bundles_behave_the_same():
    tests = str(Path(__file__).with_name("test_bundles.py"))
    script = f"import pytest; raise SystemExit(pytest.main([{tests!r}]))"
    assert "lacks a part" in run(REMOVE_AN_INTERNAL + script, NUMBA_DISABLE_JIT="0").stdout


@pytest.mark.sweep
def test_a_search_finds_the_same_plan():
    done = run(REMOVE_AN_INTERNAL + SOLVE, NUMBA_DISABLE_JIT="0")
    assert "IndexDataCacheFile._load_index" in done.stderr
    assert done.stdout == run(SOLVE).stdout
