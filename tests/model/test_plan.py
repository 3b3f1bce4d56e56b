import numpy as np
import pytest

from sdvrp import InputError, Plan, Route, Visit


def test_short_and_long_forms_are_one_plan():
    short = Plan([np.array([1, 2]), [], [(3, 0.5)]])
    assert short == Plan([Route([Visit(1, 1.0), Visit(2)]), Route([[3, 0.5]])])
    assert len({short, Plan(short.routes)}) == 1
    assert [route.customers for route in short.routes] == [(1, 2), (3,)]


def test_direction_and_capacity_tell_routes_apart():
    assert len({Route([1, 2]), Route([2, 1]), Route([1, 2], 70)}) == 3


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([[0, 1]], "a customer must be a whole number of at least 1, not 0"),
        ([[1.5]], "a customer"),
        ([["A"]], "a customer"),
        ([[(1, 0)]], "a share must be a number above 0 and at most 1"),
        ([[(1, 50)]], "a share"),
        ([[(1, 2, 3)]], "a visit must be a customer or"),
        ([1, 2, 3], "a route must be a list of visits, not 1"),
    ],
)
def test_bad_routes_are_named(routes, message):
    with pytest.raises(InputError, match=message):
        Plan(routes)


def test_a_capacity_is_a_whole_number():
    with pytest.raises(InputError, match="a route's capacity"):
        Route([1], 0.5)
