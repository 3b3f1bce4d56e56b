import math

import pytest
from pytest import approx

from sdvrp import Fixed, InputError, NegativeBinomial, Poisson, Tables


def test_a_history_becomes_its_frequencies():
    """{4, 6, 6, 8} has mean 6 and variance 2; {0, 4} has mean 2 and variance 4."""
    tables = Tables.from_history([[4, 6, 6, 8], [0, 4]])
    assert tables.probabilities[0].tolist() == [0, 0, 0, 0, 0.25, 0, 0.5, 0, 0.25]
    assert (tables.means.tolist(), tables.variances.tolist()) == ([6, 2], [2, 4])
    assert tables.dispersion == 6 / 8


def test_rounded_probabilities_are_made_to_sum_to_1():
    (table,) = Tables([[0.3333333, 0.3333333, 0.3333333, 0]]).probabilities
    assert table == approx([1 / 3] * 3, abs=1e-15)


def test_no_demand_at_all_has_the_dispersion_of_poisson():
    assert Tables([[1]]).dispersion == 1


@pytest.mark.parametrize(
    ("law", "arguments", "message"),
    [
        (Poisson, ([1, -2],), "each entry of demand must be a number from 0 .* not -2"),
        (Poisson, ([1, math.nan],), "not nan"),
        (Fixed, ([[1, 2]],), "of 1 dimension"),
        (Fixed, (["many"],), "an array of numbers"),
        (NegativeBinomial, ([1], 1), "dispersion must be a number above 1"),
        (Tables, ([[1], [0.5, 0.4]],), "customer 2 sum to 0.9, not 1"),
        (Tables, ([[0, 0]],), "customer 1 sum to 0, not 1"),
        (Tables, ([[1.5, -0.5]],), "not -0.5"),
        (Tables, ([[0] * 10_001 + [1]],), "the largest demand of customer 1"),
        (Tables.from_history, ([[1], [2.5]],), "customer 2 must hold whole numbers"),
        (Tables.from_history, ([[1e12]],), "up to 10,000"),
        (Tables.from_history, ([[1], []],), "customer 2 must be a non-empty"),
    ],
)
def test_bad_demand_is_named(law, arguments, message):
    with pytest.raises(InputError, match=message):
        law(*arguments)
