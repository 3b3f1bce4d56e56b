import numpy as np
import pytest
from pytest import approx
from scipy import stats

from sdvrp import Tables, Visit
from sdvrp.recourse.convolution import running_totals, visit_table


@pytest.mark.parametrize("order", [1, 12, 3000])
def test_a_share_of_a_known_order_is_binomial(order):
    thinned = visit_table(Tables.from_history([[order]]), Visit(1, 0.3))
    assert thinned == approx(stats.binom.pmf(np.arange(order + 1), order, 0.3), abs=1e-13)


def test_two_dice():
    dice = Tables.from_history([range(1, 7)] * 2)
    none, _, both = running_totals(dice, [Visit(1), Visit(2)])
    assert none.tolist() == [1]
    assert 36 * both == approx([0, 0, 1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1])
