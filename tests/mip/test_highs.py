import math
import subprocess
import sys
import threading

import highspy
import numpy as np
import pytest

import sdvrp
from sdvrp.mip.highs import Highs, Refused, add_rows, run_mip, set_integer, watch_mip
from sdvrp.mip.pool import PooledRoutes
from sdvrp.mip.proof import NUMERICAL_TROUBLE


def binary_program(matrix, right, costs):
    highs, columns = Highs(presolve="off"), np.arange(len(costs))
    highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    highs.changeColsCost(len(costs), columns, np.array(costs, dtype=float))
    add_rows(highs, right, right, matrix)
    set_integer(highs, columns)
    return highs


@pytest.mark.parametrize(("cutoff", "bound"), [(math.inf, 3), (2, 2)])
def test_a_cutoff_below_the_optimum_is_all_that_is_proven(cutoff, bound):
    """Choose one of two columns, which cost 3 and 5."""
    assert run_mip(binary_program(np.ones((1, 2)), np.ones(1), [3, 5]), cutoff=cutoff) == bound


@pytest.mark.parametrize("option", [{"mip_find_nothing": False}, {"time_limit": -1.0}], ids=str)
def test_an_option_that_highs_refuses_is_named(option):
    with pytest.raises(sdvrp.SdvrpError, match=f"refuses the option {min(option)} = "):
        Highs(**option)


@pytest.mark.parametrize(
    "change",
    [
        lambda highs: add_rows(highs, np.zeros(1), np.ones(1), np.array([[1e16, 1]])),
        lambda highs: highs.addCols(1, [1.0], [0.0], [1.0], 1, [0], [7], [1.0]),
        lambda highs: highs.changeColBounds(2, 1, 1),
        lambda highs: highs.getCols(1, [2]),
    ],
    ids=["a huge entry", "no such row", "no such column", "a status among other answers"],
)
def test_a_change_that_highs_refuses_raises(change):
    with pytest.raises(Refused):
        change(binary_program(np.ones((1, 2)), np.ones(1), [3, 5]))


def refuse(monkeypatch, method):
    monkeypatch.setattr(highspy.Highs, method, lambda *_: highspy.HighsStatus.kError)


@pytest.mark.parametrize(
    ("formulation", "method"),
    [("routes", each) for each in ("addRows", "addCols", "changeColsIntegrality", "run")]
    + [("compact", each) for each in ("addRows", "addVars", "changeColsCost", "run")],
)
def test_no_proof_rests_on_a_call_that_failed(formulation, method, monkeypatch):
    """R-5's optimum is from a complete listing."""
    refuse(monkeypatch, method)
    result = sdvrp.exact(sdvrp.read("R-5", share_steps=1), formulation=formulation)
    assert (result.status, result.reason) == ("unknown", NUMERICAL_TROUBLE)
    assert result.bound < 200.590622


@pytest.mark.parametrize("method", ["addCols", "run"])
def test_a_pool_that_highs_fails_on_gives_no_plan(method, monkeypatch):
    def cover():
        customers, vehicles = np.arange(1, 6)[:, None], np.zeros((5, 1), int)
        pool = PooledRoutes(sdvrp.read("R-5"), customers, vehicles, np.ones(5), math.inf)
        return pool.cheapest_cover(9)

    assert cover().tolist() == [0, 1, 2, 3, 4]
    refuse(monkeypatch, method)
    assert cover() is None


def test_a_run_that_is_given_up_ends():
    """A market split problem of this size keeps HiGHS busy for hours."""
    matrix = np.random.default_rng(0).integers(0, 100, (6, 50)).astype(float)
    highs, before = (
        binary_program(matrix, matrix.sum(axis=1) // 2, np.ones(50)),
        threading.enumerate(),
    )

    def give_up(_):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        watch_mip(highs, cutoff=math.inf, seconds=600, on_bound=give_up, on_solution=print)
    for thread in set(threading.enumerate()) - set(before):
        thread.join()
    assert highs.modelStatusToString(highs.getModelStatus()).startswith("Interrupted")


THREADS = """
import multiprocessing, os, sys, highspy, sdvrp
from sdvrp.mip.highs import Highs

def theirs():
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 3)
    highs.maximize(highs.addIntegral(ub=2.5))
    assert highs.getObjectiveValue() == 2

def ours():
    assert sdvrp.exact(sdvrp.read("R-5", share_steps=1)).status == "optimal"

assert Highs().getOptions().threads == 1
ours(), theirs(), ours(), theirs()
if hasattr(os, "fork"):
    child = multiprocessing.get_context("fork").Process(target=ours, daemon=True)
    child.start()
    child.join(120)
    sys.exit(child.exitcode != 0)
"""


def test_one_thread_whatever_the_caller_uses_and_after_a_fork():
    """HiGHS refuses a second number of threads on one scheduler, and a fork loses its workers."""
    subprocess.run([sys.executable, "-c", THREADS], check=True)
