import math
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
