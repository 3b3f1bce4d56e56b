"""With NUMBA_BOUNDSCHECK=1, a write past an array raises, however deep in a kernel it is.

Only `.ci/check-bounds` names this file, to show that its check can fail. Each array here is the
start of a longer one, so without the check the write does no harm.
"""

import numpy as np
import pytest

from sdvrp.mip.routes.relaxation import _subtract_earnings
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import records


class Cell:
    load: float


class Arrays(Bundle):
    loads: np.ndarray
    cells: np.ndarray

    @inline
    def write(self, index):
        self.loads[index] = 1


@kernel
def write(bundle, index):
    bundle.loads[index] = 1


@kernel
def write_record(bundle, index):
    bundle.cells[index].load = 1


@kernel
def pass_on(bundle, way, index):
    if way == 0:
        write(bundle, index)
    elif way == 1:
        bundle.write(index)
    else:
        write_record(bundle, index)


@kernel
def enter(bundle, way, index):
    pass_on(bundle, way, index)


@pytest.mark.parametrize("way", range(3), ids=["kernel", "inline method", "record"])
def test_each_kind_of_function_is_checked(way):
    bundle = Arrays(np.zeros(4)[:3], records(Cell, 4)[:3])
    enter(bundle, way, 2)
    assert bundle.loads[2] + bundle.cells["load"][2] == 1
    with pytest.raises(IndexError):
        enter(bundle, way, 3)


def test_a_kernel_of_the_package_is_checked():
    """There are two cuts, and room for the sum of one."""
    items, weights, sums = np.ones((1, 1), np.int64), np.zeros((2, 2)), np.zeros(2)[:1]
    with pytest.raises(IndexError):
        _subtract_earnings(items, np.zeros(1), np.zeros(2), weights, np.zeros(2), sums)
