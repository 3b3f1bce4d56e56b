import math
import subprocess
import sys
import threading

import numpy as np
import pytest

from sdvrp.mip.highs import add_rows, new_highs, run_mip, set_integer, watch_mip


def binary_program(matrix, right, costs):
    highs, columns = new_highs(presolve="off"), np.arange(len(costs))
    highs.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    highs.changeColsCost(len(costs), columns, np.array(costs, dtype=float))
    add_rows(highs, right, right, matrix)
    set_integer(highs, columns)
    return highs


@pytest.mark.parametrize(("cutoff", "bound"), [(math.inf, 3), (2, 2)])
def test_a_cutoff_below_the_optimum_is_all_that_is_proven(cutoff, bound):
    """Choose one of two columns, which cost 3 and 5."""
    assert run_mip(binary_program(np.ones((1, 2)), np.ones(1), [3, 5]), cutoff=cutoff) == bound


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
from sdvrp.mip.highs import new_highs

def theirs():
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 3)
    highs.maximize(highs.addIntegral(ub=2.5))
    assert highs.getObjectiveValue() == 2

def ours():
    assert sdvrp.exact(sdvrp.read("R-5", share_steps=1)).status == "optimal"

assert new_highs().getOptions().threads == 1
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
