import pickle

import pytest
from pytest import approx

import sdvrp
from sdvrp import Fixed, Mixture, Poisson, Tables


def test_its_means_and_variances_are_over_all_kinds():
    """Poisson adds its mean of 3 to the variance of 3 between 2, 2, 2 and 6."""
    law = Mixture([(0.75, Poisson([2])), (0.25, Poisson([6])), (0, Poisson([99]))])
    assert (law.means[0], law.variances[0], len(law.kinds)) == approx((3, 6, 2))
    assert law.levels == approx([2 / 3, 2])


def test_a_mixture_within_is_spelt_out():
    inner = Mixture([(0.5, Fixed([1])), (0.5, Fixed([3]))])
    assert Mixture([(0.2, inner), (0.8, Fixed([9]))]).chances == approx([0.1, 0.1, 0.8])


@pytest.mark.parametrize(
    ("kinds", "cause"),
    [
        ([], "takes pairs"),
        (Poisson([1]), "takes pairs"),
        ([(Poisson([1]), 1)], "takes pairs"),
        ([(1, [4, 5])], "takes pairs"),
        ([(0.5, Poisson([1])), (0.4, Poisson([2]))], "sum to 0.9, not 1"),
        ([(-1, Poisson([1])), (2, Poisson([2]))], "chance of a kind of day must be"),
        ([(0.5, Poisson([1])), (0.5, Poisson([2, 3]))], "from 1 to 2 customers"),
        ([(0.5, Poisson([1, 1e6])), (0.5, Poisson([2, 3]))], "use a larger unit"),
    ],
)
def test_a_malformed_mixture_is_refused(kinds, cause):
    with pytest.raises(sdvrp.InputError, match=cause):
        Mixture(kinds)


def test_one_from_a_history_is_still_its_tables_after_pickling():
    tables = Tables.from_history([[1, 3], [2, 4]])
    law = Mixture._of_history(tables, [(0.5, Fixed(day)) for day in tables.days])
    law = pickle.loads(pickle.dumps(law))
    assert isinstance(law, Tables)
    assert (law.means.tolist(), law.day_names) == ([2, 3], ("day 1", "day 2"))
    assert law.probabilities[0].tolist() == [0, 0.5, 0, 0.5]
    with pytest.raises(AttributeError):
        law.means = [1, 1]
