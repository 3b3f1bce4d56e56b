"""A new law of demand takes one class, and nothing else has to know of it."""

import numpy as np
import pytest

import sdvrp
from sdvrp.model.demand import Demand


class AllOrNothing(Demand):
    """A customer orders a full lot on half of all days. A split lot goes to one of the visits."""

    name = "all-or-nothing"

    def __init__(self, lots):
        super().__init__(means=np.array(lots) / 2, variances=np.array(lots) ** 2 / 4)

    def table_of(self, visit):
        table = np.zeros(1 + round(2 * self.means[visit.customer - 1]))
        table[0], table[-1] = 1 - visit.share / 2, visit.share / 2
        return table

    def draw(self, visit, days, rng):
        lot, luck = 2 * self.means[visit.customer - 1], rng.random(days)
        taken = lot * (luck < visit.share / 2)
        return taken, lot * (luck < 1 / 2) - taken


@pytest.fixture(scope="module")
def problem():
    places = np.random.default_rng(1).uniform(0, 50, (7, 2))
    return sdvrp.Problem(
        demand=AllOrNothing([4, 6, 7, 3, 9, 5]),
        capacity=10,
        coordinates=places,
        rules=sdvrp.Rules(recourse="all-failures", share_steps=2),
        day=sdvrp.WorkingDay(service_per_unit=2, shift=170),
    )


def test_the_search_prices_it_as_the_simulator_drives_it(problem):
    result = sdvrp.solve(problem, iterations=1000)
    days = sdvrp.simulate(problem, result, days=40_000)
    assert result.recourse > 0
    assert result.history[-1].best_cost == pytest.approx(result.cost)
    assert days.mean == pytest.approx(result.cost, abs=4 * days.standard_error)
    for route in days.routes:
        assert route.on_time == pytest.approx(route.model.on_time, abs=0.01)
