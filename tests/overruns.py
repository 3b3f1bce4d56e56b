"""With NUMBA_BOUNDSCHECK=1, a write past an array raises, however deep in a kernel it is.

Only `.ci/check-bounds` names this file, to show that its check can fail. Each array here is the
start of a longer one, so without the check the write does no harm.
"""

from typing import NamedTuple

import numpy as np
import pytest

from sdvrp.mip.routes.relaxation import _subtract_earnings
from sdvrp.support.compiled import inline, inner, kernel, optional, thin
from sdvrp.support.compiled.records import records
from sdvrp.support.compiled.references import by_reference


class Cell:
    load: float


class Bundle(NamedTuple):
    loads: np.ndarray
    cells: np.ndarray


def write(bundle, index):
    bundle.loads[index] = 1


@inner
def write_record(bundle, index):
    bundle.cells[index].load = 1


write_inner, write_inline, write_thin = inner(write), inline(write), thin(write)
write_optional = optional("loads")(write_inner)


@inner
def pass_on(bundle, way, index):
    if way == 0:
        write_inner(bundle, index)
    elif way == 1:
        write_inline(bundle, index)
    elif way == 2:
        write_thin(bundle, index)
    elif way == 3:
        write_optional(bundle, index)
    else:
        write_record(bundle, index)


@kernel
def enter(bundle, way, index):
    pass_on(by_reference(bundle), way, index)


@pytest.mark.parametrize("way", range(5), ids=["inner", "inline", "thin", "optional", "record"])
def test_each_kind_of_function_is_checked(way):
    bundle = Bundle(np.zeros(4)[:3], records(Cell, 4)[:3])
    enter(bundle, way, 2)
    assert bundle.loads[2] + bundle.cells["load"][2] == 1
    with pytest.raises(IndexError):
        enter(bundle, way, 3)


def test_a_kernel_of_the_package_is_checked():
    """There are two cuts, and room for the sum of one."""
    items, weights, sums = np.ones((1, 1), np.int64), np.zeros((2, 2)), np.zeros(2)[:1]
    with pytest.raises(IndexError):
        _subtract_earnings(items, np.zeros(1), np.zeros(2), weights, np.zeros(2), sums)
