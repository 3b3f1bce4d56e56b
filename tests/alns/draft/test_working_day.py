"""On problems too large to list, plans are punctual and rightly priced, whatever else is asked."""

import math

import numpy as np
import pytest

import sdvrp
from tests.random_problems import LAWS, random_problem

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")

MEASURES = ("length", "driven", "duration", "load", "stops")


def timed(seed, law, **rules):
    """Twelve customers, roads with short cuts, some windows and two types of vehicle."""
    rng = np.random.default_rng(seed)
    drawn = random_problem(seed, size=12, law=law, matrix="asymmetric", share_steps=4, **rules)
    opens = rng.uniform(0, 400, 13) * (rng.random(13) < 0.5) * (np.arange(13) > 0)
    day = sdvrp.WorkingDay(
        durations=drawn.distances / 4,
        service=8,
        service_per_unit=seed % 2,
        reload_time=10,
        opens=opens,
        closes=np.where(opens > 0, opens + 100, math.inf),
        shift=330,
    )
    fleet = [sdvrp.Vehicle(drawn.capacity, None, 30), sdvrp.Vehicle(2 * drawn.capacity, 3, 60, 1.3)]
    return sdvrp.Problem(
        demand=drawn.demand, fleet=fleet, distances=drawn.distances, rules=drawn.rules, day=day
    )


@pytest.mark.parametrize("preset", ["tuned", "paper"])
@pytest.mark.parametrize("seed", range(10))
def test_the_search_and_the_evaluator_agree(seed, preset):
    problem = timed(seed, LAWS[seed % 4], no_padding=seed == 3).with_rules(
        balance=MEASURES[seed % 5]
    )
    result = sdvrp.solve(problem, alpha=1 if seed > 7 else 0.6, preset=preset, iterations=400)
    assert not result.violations
    assert result.history[-1].best_cost == pytest.approx(result.cost, rel=1e-4)
    assert result.history[-1].best_imbalance == pytest.approx(result.imbalance, rel=1e-3)


def test_each_plan_of_a_front_is_punctual_on_simulated_days():
    """Of 4,000 days, 90% less four standard errors is 88.1%."""
    problem = timed(1, "poisson").with_rules(balance="duration")
    front = sdvrp.front(problem, iterations=1500)
    assert len(front) > 3
    for result in (front[0], front[-1]):
        for route in sdvrp.simulate(problem, result, days=4000).routes:
            assert min(route.on_time, *(visit.on_time for visit in route.visits)) > 0.881


def line(**day):
    """Customers 10 and 20 from the depot, on one road."""
    places = [(0, 0), (10, 0), (20, 0)]
    return sdvrp.Problem(
        demand=sdvrp.Fixed([1, 1]), capacity=9, coordinates=places, day=sdvrp.WorkingDay(**day)
    )


def test_a_late_start_plan_is_turned_round():
    result = sdvrp.solve(line(closes=[99, 15, 99]), start=sdvrp.Plan([[2, 1]]), iterations=0)
    assert [route.customers for route in result.plan.routes] == [(1, 2)]


def test_two_customers_who_are_on_time_only_together():
    """The direct road to 2, and that back from 1, take 90 minutes, and the round by both 30."""
    durations = [[0, 10, 90], [90, 0, 10], [10, 90, 0]]
    assert sdvrp.solve(line(durations=durations, shift=40)).plan.routes[0].customers == (1, 2)


def test_a_users_insertion_cannot_make_a_route_late():
    def at_the_front(plan, _):
        for customer in plan.removed:
            assert len(plan.places(customer)) == len(plan.routes) + 1  # the dearer ones too
            plan.insert(customer, 0, 0)

    preset = sdvrp.Preset(insertions=[at_the_front])
    with pytest.raises(sdvrp.InputError, match="make it late"):
        sdvrp.solve(line(closes=[99, 15, 99]), preset=preset, iterations=2000)


def test_auckland_keeps_its_shift_at_the_least_cost(data):
    """114,484.19 is the optimum over every punctual route."""
    from benchmarks.cases import auckland

    (case,) = auckland(data)
    assert sdvrp.solve(case.problem, iterations=60_000).cost == pytest.approx(114_484.19, rel=1e-3)
