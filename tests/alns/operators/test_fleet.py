"""The search chooses the fleet."""

import numpy as np
import pytest

import sdvrp

RULES = sdvrp.Rules(recourse="classical", max_load_factor=1, share_steps=1)


def village(fleet, **rules):
    """Twelve orders of 5 at one place, 100 from the depot: every route is 200 long."""
    places = [(0, 0), *[(100, 0)] * 12]
    problem = sdvrp.Problem(
        demand=sdvrp.Fixed([5] * 12), fleet=fleet, coordinates=places, rules=RULES
    )
    return problem.with_rules(**rules)


@pytest.mark.parametrize(("price", "names"), [(1500, ["lorry"]), (1700, ["van"] * 6)])
def test_one_lorry_or_six_vans(price, names):
    """Six vans cost 6 × (100 + 200) = 1,800, and the lorry its price and 200."""
    fleet = [sdvrp.Vehicle(10, None, 100, name="van"), sdvrp.Vehicle(60, 1, price, name="lorry")]
    assert [route.vehicle for route in sdvrp.solve(village(fleet), iterations=3000).routes] == names


def test_a_fixed_cost_never_overrides_the_least_number_of_vehicles():
    result = sdvrp.solve(village([sdvrp.Vehicle(60, None, 1e9)], min_vehicles=3), iterations=3000)
    assert result.cost == 3 * (1e9 + 200)


def test_the_cheapest_of_fifty_different_vehicles():
    """Each carries six orders but not seven, so the two with the least fixed cost are best."""
    prices = np.random.default_rng(1).uniform(100, 200, 50)
    fleet = [sdvrp.Vehicle(30 + k % 5, 1, price) for k, price in enumerate(prices)]
    result = sdvrp.solve(village(fleet), iterations=3000)
    assert result.cost == pytest.approx(np.sort(prices)[:2].sum() + 400)
