"""Routes to time, and their timetables by following each outcome."""

import numpy as np
from pytest import approx

import sdvrp
from tests import brute_force, day_by_day


def followed(problem, visits=None, **how):
    visits = visits or sdvrp.Route(problem.customers).visits
    outcomes = brute_force._visit_outcomes
    return day_by_day.timetable(problem, visits, problem.capacity, outcomes, **how)


def in_order(problem):
    """The result of one route through every customer."""
    return sdvrp.evaluate(problem, sdvrp.Plan([problem.customers]))


def chances(times):
    return [*(visit.on_time for visit in times.visits), times.on_time]


def assert_alike(times, expected):
    assert (times.start, times.duration) == approx((expected.start, expected.duration), abs=1e-5)
    assert [visit.arrival for visit in times.visits] == approx(expected.arrivals, abs=1e-5)
    assert chances(times) == approx(expected.on_time, abs=1e-9)


def on_the_line(seed, size=3):
    """A problem whose chances tie with a punctuality of 0.9, or that asks for certainty.

    One customer forces a reload on 2 days of 20. All have a few orders so rare that a quick timing
    drops them, though together they are more than the rule allows for rounding.
    """
    rng, tables = np.random.default_rng(seed), []
    for customer in range(size):
        table = np.zeros(46)
        table[:8] = rng.uniform(0, 9e-9, 8)
        table[rng.integers(2, 7)] = 0.5
        table[45] = 0.1 * (customer == 0)
        table[rng.integers(2, 7)] += 1 - table.sum()
        tables.append(table)
    roads = rng.integers(2, 12, (size + 1, size + 1)).astype(float)
    roads[0] = roads[:, 0] = rng.integers(20, 30, size + 1)
    np.fill_diagonal(roads, 0)
    opens = rng.choice([0, 200, 300], size + 1) * (np.arange(size + 1) > 1)
    punctuality = rng.choice([0.9, 0.9, 1])
    day = sdvrp.WorkingDay(
        service_per_unit=rng.choice([0, 0.5]),
        opens=opens,
        closes=np.where(np.arange(size + 1) == 1, rng.choice([150, 290]), np.inf),
        shift=rng.integers(80, 110) + 70 * (punctuality == 1),
        punctuality=punctuality,
        leave=rng.choice(["early", "late"]),
    )
    return sdvrp.Problem(
        demand=sdvrp.Tables(tables),
        capacity=40,
        distances=roads,
        day=day,
        rules=sdvrp.Rules(share_steps=1, max_vehicles=rng.choice([1, 2, 3])),
    )
