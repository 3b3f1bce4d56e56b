import math
import pickle

import numpy as np
import pytest
from pytest import approx

from sdvrp import InputError, Problem, Tables

GOOD = {"demand": [4, 5], "capacity": 10, "coordinates": [(0, 0), (3, 4), (3, 0)]}


def test_defaults():
    problem = Problem(**GOOD)
    assert (problem.size, problem.ids, problem.demand.name) == (2, ("depot", "1", "2"), "poisson")
    assert problem.distances.tolist() == [[0, 5, 3], [5, 0, 4], [3, 4, 0]]
    assert problem.means.tolist() == [0, 4, 5]
    assert problem.fleet == ((10, None),)


def test_a_fleet_is_sorted_and_its_largest_is_the_capacity():
    problem = Problem(**GOOD | {"capacity": None, "fleet": {100: 2, 70.0: None}})
    assert (problem.fleet, problem.capacity) == (((70, None), (100, 2)), 100)


def test_a_matrix_overrides_coordinates_and_keeps_its_direction():
    problem = Problem(**GOOD, distances=[[0, 1, 2], [3, 0, 4], [5, 6, 0]])
    assert (problem.distances[0, 1], problem.distances[1, 0]) == (1, 3)


def test_great_circles():
    """To the pole is a quarter of the circumference, and across the date line is 2 degrees."""
    problem = Problem(**GOOD | {"coordinates": [(179, 0), (0, 90), (-179, 0)]}, geographic=True)
    circumference = 2 * math.pi * 6371.0088
    assert problem.distances[0] == approx([0, circumference / 4, circumference / 180])


def test_nothing_can_be_changed_even_after_pickling():
    original = Problem(**GOOD | {"demand": Tables([[0.5, 0.5], [0, 1]])})
    for problem in (original, pickle.loads(pickle.dumps(original))):
        law = problem.demand
        arrays = (problem.distances, problem.coordinates, problem.means, law.means)
        assert not any(array.flags.writeable for array in (*arrays, *law.probabilities))
        with pytest.raises(AttributeError):
            problem.name = "other"


def test_the_callers_array_stays_theirs():
    means = np.array([4.0, 5.0])
    problem = Problem(**GOOD | {"demand": means})
    means[0] = 99
    assert problem.demand.means[0] == 4


def test_with_rules_makes_a_checked_copy():
    problem = Problem(**GOOD)
    assert (problem.with_rules(share_steps=1).rules.share_steps, problem.rules.share_steps) == (
        1,
        10,
    )
    with pytest.raises(InputError, match="share_steps"):
        problem.with_rules(share_steps=0)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"capacity": None}, "either a capacity or a fleet"),
        ({"fleet": {10: 1}}, "either a capacity or a fleet"),
        ({"capacity": 0}, "capacity must be a whole number from 1 to 1,000,000,000, not 0"),
        ({"capacity": np.float64(7.5)}, r"not 7\.5$"),
        ({"capacity": True}, "not True"),
        ({"capacity": "10"}, "not '10'"),
        ({"capacity": None, "fleet": "70:6"}, "fleet must map capacities to counts"),
        ({"capacity": None, "fleet": {10: -1}}, "a number of vehicles"),
        ({"capacity": None, "fleet": {10: 0}}, "the fleet has no vehicle"),
        ({"demand": []}, "non-empty"),
        ({"demand": [1] * 10_001}, "customers must be a whole number from 1 to 10,000"),
        ({"coordinates": None}, "give coordinates or distances"),
        ({"coordinates": [(0, 0), (1, 1)]}, "must be 3 points, the depot first"),
        ({"coordinates": [(0, 0), (1, 1), (1,)]}, "an array of numbers"),
        ({"coordinates": [(0, 0), (1, 1), (1, math.inf)]}, "not inf"),
        ({"coordinates": [(0, 0), (1, 1), (1, 91)], "geographic": True}, "latitudes within"),
        ({"distances": np.zeros((2, 2))}, "must be 3 × 3"),
        ({"distances": np.ones((3, 3))}, "to itself must be 0"),
        ({"distances": np.eye(3) - 1}, "not -1"),
        ({"ids": ["depot", "A"]}, "must be 3 names"),
        ({"ids": ["depot", 7, "7"]}, "'7' is used 2 times"),
        ({"unit": 0}, "unit must be a number above 0"),
        ({"rules": {"share_steps": 1}}, "rules must be an sdvrp.Rules"),
    ],
)
def test_bad_data_is_named(change, message):
    with pytest.raises(InputError, match=message):
        Problem(**GOOD | change)
