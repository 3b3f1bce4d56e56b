import numpy as np
import pytest
from pytest import approx
from scipy import stats

from sdvrp import Tables, Visit
from sdvrp.recourse.convolution import running_totals


@pytest.mark.parametrize("order", [1, 12, 3000])
def test_a_share_of_a_known_order_is_binomial(order):
    thinned = Tables.from_history([[order]]).table_of(Visit(1, 0.3))
    assert thinned == approx(stats.binom.pmf(np.arange(order + 1), order, 0.3), abs=1e-13)


def test_two_dice():
    dice = Tables.from_history([range(1, 7)] * 2)
    none, _, both = running_totals(dice, [Visit(1), Visit(2)])
    assert none.tolist() == [1]
    assert 36 * both == approx([0, 0, 1, 2, 3, 4, 5, 6, 5, 4, 3, 2, 1])


@pytest.mark.parametrize("share", [0.001, 0.5, 0.999])
def test_long_tables_with_few_values_add_up_as_any_others(share):
    """Against scipy's binomial and numpy's plain convolution."""
    orders = [[0, 700, 900, 900], [650, 1000]]
    thinned = np.mean([stats.binom.pmf(np.arange(1001), n, share) for n in orders[1]], axis=0)
    law = Tables.from_history(orders)
    total = running_totals(law, [Visit(1), Visit(2, share)])[-1]
    assert total == approx(np.convolve(law.probabilities[0], thinned), abs=1e-13)
