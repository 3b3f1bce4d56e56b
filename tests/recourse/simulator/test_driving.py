"""The simulator's clock and its bill, which share no formula with the evaluator."""

import math
from itertools import product

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp import Plan, Route, Vehicle, WorkingDay, evaluate, simulate
from tests.random_problems import LAWS, RECOURSE_RULES, random_problem
from tests.recourse import cases

DAYS = 20_000
PLACES = [(0, 0), (30, 0), (30, 40), (0, 40)]
PLAN = Plan([Route([4, (2, 0.3), 1, 6], vehicle="van"), Route([3, 5, (2, 0.7)], vehicle="truck")])
TRIPS = Plan(
    [
        Route([4, (2, 0.3), 1, (6, 0.5), (2, 0.7)], vehicle="van", depot=7, trips=[1, 1, 2, 2, 3]),
        Route([3, 5, (6, 0.5)], vehicle="truck", depot=0, trips=[1, 2, 2]),
    ]
)


def drawn(seed, law, rule, plan):
    """Two priced types, and windows and a shift laid close to when the vehicles come anyway."""
    rng = np.random.default_rng(seed)
    base = random_problem(seed, size=6, law=law, matrix="asymmetric", recourse=rule)
    nodes = 7 + (plan is TRIPS)
    distances = np.pad(base.distances, (0, nodes - 7))
    distances[7:, :7], distances[:7, 7:] = 1.2 * base.distances[4] + 3, base.distances[:, 5:6] + 2
    given = {
        "demand": base.demand,
        "distances": distances,
        "rules": base.rules,
        "depots": nodes - 6,
    }
    given["unit"] = rng.choice([1, 2.5])
    given["fleet"] = [
        Vehicle(base.capacity, name="van", fixed_cost=40, rate=0.8),
        Vehicle(base.capacity + rng.choice([0, 4]), name="truck", fixed_cost=90, rate=1.7),
    ]
    day = {"durations": distances * rng.uniform(0.5, 1.5, (nodes, nodes))}
    day |= {"service": rng.integers(0, 20, nodes), "service_per_unit": rng.choice([0, 1.5])}
    day |= {"reload_time": 15, "punctuality": 0.7}
    free, comes = evaluate(sdvrp.Problem(**given, day=WorkingDay(**day)), plan), np.zeros(nodes)
    for route in free.routes:
        for visit, timed in zip(route.visits, route.timetable.visits, strict=True):
            comes[visit.customer] = timed.arrival
    longest = max(route.timetable.duration for route in free.routes)
    day["opens"] = comes * rng.uniform(0.6, 1.3, nodes) * (rng.random(nodes) < 0.7)
    day["closes"] = comes * rng.uniform(1.3, 1.5, nodes)
    day["closes"][::7] = rng.choice([math.inf, 1.3 * longest])
    day["shift"] = longest * rng.uniform(0.95, 1.25)
    return sdvrp.Problem(**given, day=WorkingDay(**day))


@pytest.mark.parametrize(("seed", "case"), list(enumerate(2 * list(product(LAWS, RECOURSE_RULES)))))
@pytest.mark.parametrize("plan", [PLAN, TRIPS], ids=["one trip", "depots and trips"])
def test_evaluator_agrees_with_simulation(seed, case, plan):
    """Shares within 4.5 binomial errors. A time's deviation is below the duration itself."""
    result = evaluate(drawn(seed, *case, plan), plan)
    days = simulate(result.problem, result.plan, days=DAYS, seed=seed)
    margin = 4 * days.standard_error + 1e-8
    assert days.mean == approx(result.all_failures_cost, abs=margin)
    assert days.mean_under_rule == approx(result.cost, abs=1.5 * margin)
    assert days.reloads == approx(sum(sum(route.reloads) for route in result.routes), abs=0.04)
    for driven, priced in zip(days.routes, result.routes, strict=True):
        times = priced.timetable
        minutes = 1e-6 if case[0] == "fixed" else 2 * times.duration / DAYS**0.5
        assert (driven.start, driven.model) == (times.start, times)
        assert driven.duration == approx(times.duration, abs=minutes)
        for seen, expected in zip(driven.visits, times.visits, strict=True):
            assert seen.arrival == approx(expected.arrival, abs=minutes)
        for seen, expected in zip((driven, *driven.visits), (times, *times.visits), strict=True):
            error = math.sqrt(expected.on_time * (1 - expected.on_time) / DAYS)
            assert seen.on_time == approx(expected.on_time, abs=4.5 * error + 2 / DAYS)


@pytest.mark.parametrize(("rule", "late_day"), [("first-failure", 195), ("classical", 255)])
def test_a_replay_by_hand(rule, late_day):
    """Orders of 6 and 2 take 120 minutes of driving and 20 of service, so 140.

    With 10 and 2 the van is empty at the first stop. Going on by the depot adds 30 + 15 + 50 − 40,
    and under `classical` a round trip from the second stop adds 50 + 15 + 50.
    """
    problem = sdvrp.Problem(
        demand=sdvrp.Tables.from_history([[6, 10], [2, 2]]),
        fleet=[Vehicle(10, fixed_cost=100, rate=2)],
        coordinates=PLACES[:3],
        rules=sdvrp.Rules(recourse=rule),
        day=WorkingDay(service=10, reload_time=15, opens=480, shift=140),
    )
    replay = simulate(problem, Plan([[1, 2]]), replay=True)
    (route,) = replay.routes
    assert (route.start, route.duration, route.on_time) == (480, (140 + late_day) / 2, 0.5)
    assert route.visits[0] == ("1", 510, 1)
    assert replay.costs.tolist() == [100 + 2 * 120, 100 + 2 * 160]
    assert replay.model.routes[0].duration == approx(route.duration)


def test_an_order_split_between_two_trips_by_hand():
    """Half of 8 fits each trip. Half of 22 takes a reload on each: twice 60 km and 75 minutes."""
    problem = sdvrp.Problem(
        demand=sdvrp.Tables.from_history([[8, 22, 20]]),
        capacity=10,
        coordinates=PLACES[:2],
        day=WorkingDay(reload_time=15),
    )
    replay = simulate(problem, Plan([Route([(1, 0.5), (1, 0.5)], trips=[1, 2])]), replay=True)
    assert (replay.costs.tolist(), replay.reloads) == ([120, 240, 120], approx(2 / 3))
    assert replay.routes[0].duration == approx(120 + 15 + 2 * 75 / 3)


def test_a_working_day_changes_no_cost():
    plain = cases.rectangle()
    timed = sdvrp.Problem(demand=plain.demand, capacity=10, coordinates=PLACES, day=WorkingDay())
    without, timed = simulate(plain, cases.PLAN), simulate(timed, cases.PLAN)
    assert (without.costs == timed.costs).all()
    assert (len(without.routes), len(timed.routes)) == (0, 2)


def test_a_missing_road_is_not_free_at_a_rate_of_0():
    distances = [[0, 5, 6], [5, 0, math.inf], [6, 5, 0]]
    problem = sdvrp.Problem(
        demand=[1, 1], fleet=[Vehicle(9, rate=0)], distances=distances, day=WorkingDay()
    )
    days = simulate(problem, Plan([[1, 2]]), days=9)
    assert (days.mean, days.routes) == (math.inf, ())
