"""No verdict rests on the days that a timing drops or merges."""

import math
from collections import Counter

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp.mip.routes import timing as listing
from sdvrp.recourse.timing import timetable as timing
from tests import brute_force
from tests.recourse.timing.routes import assert_alike, followed, in_order, on_the_line

INF = math.inf
ONE_ROUTE = sdvrp.Rules(share_steps=1, max_vehicles=1)


def is_late(result):
    return any("on time" in sentence for sentence in result.violations)


def test_ties_and_certainty_in_the_evaluator():
    seen = Counter()
    for seed in range(100):
        problem = on_the_line(seed, size=4)
        result, expected = in_order(problem), followed(problem)
        assert_alike(result.routes[0].timetable, expected)
        assert is_late(result) != expected.is_punctual
        is_tie = min(expected.on_time) == approx(problem.day.punctuality, abs=1e-12)
        seen[problem.day.punctuality, is_tie and expected.start > 0] += 1
    assert len(seen) == 4 and min(seen.values()) >= 3


@pytest.mark.parametrize("seed", range(30))
def test_ties_and_certainty_in_the_solvers(seed):
    problem = on_the_line(seed)
    best, proof = brute_force.optimum(problem), sdvrp.exact(problem)
    assert proof.status == ("optimal" if best else "infeasible")
    if best:
        assert proof.cost == approx(best.cost)
        assert sdvrp.solve(problem, iterations=300).cost == approx(best.cost)


@pytest.mark.parametrize("vehicles", [1, 2])
def test_certainty_from_a_later_start(vehicles):
    """Only 1 then 2 keeps 1's window, and only from 210 on is it back within the shift."""
    day = sdvrp.WorkingDay(opens=[0, 0, 280], closes=[INF, 260, INF], shift=90, punctuality=1)
    problem = sdvrp.Problem(
        demand=[4, 7],
        capacity=90,
        distances=[[0, 20, 20], [20, 0, 8], [20, 8, 0]],
        day=day,
        rules=sdvrp.Rules(share_steps=1, max_vehicles=vehicles),
    )
    for result in (sdvrp.exact(problem), sdvrp.solve(problem, iterations=50)):
        assert (result.cost, result.routes[0].timetable.start) == approx((48, 210))


def test_a_history_that_is_on_time_on_18_days_of_20():
    """Seven small customers have days rarer than 1e-8, and the first a reload on two days."""
    history = [[130] * 2 + [6] * 18] + [[0] + [1] * 18 + [4]] * 7
    roads = np.full((9, 9), 3.0)
    roads[0] = roads[:, 0] = 25
    np.fill_diagonal(roads, 0)
    day = sdvrp.WorkingDay(opens=[0, 0] + [400] * 7, closes=[INF, 395] + [INF] * 7, shift=90)
    problem = sdvrp.Problem(
        demand=sdvrp.Tables.from_history(history),
        capacity=90,
        distances=roads,
        day=day,
        rules=ONE_ROUTE,
    )
    assert followed(problem).on_time[-1] == approx(0.9, abs=1e-12)
    proof = sdvrp.exact(problem)
    assert proof.status == "optimal" and proof.cost <= in_order(problem).cost + 1e-9
    assert sdvrp.solve(problem, iterations=2000).cost == approx(proof.cost)


def lumpy(punctuality):
    """Ten stops that seldom order, and then may take dozens of loads."""
    points = np.random.default_rng(5).uniform(0, 50, (11, 2))
    return sdvrp.Problem(
        demand=sdvrp.NegativeBinomial([0.3] * 10, 8),
        capacity=4,
        coordinates=points,
        day=sdvrp.WorkingDay(shift=400, punctuality=punctuality),
        rules=sdvrp.Rules(recourse="classical", confidence=0.5),
    )


def chance_of_ending_in_time(problem):
    """With no windows, an outcome that has used up the time to spare need not be followed on."""
    d, capacity = problem.distances, problem.capacity
    spare = problem.day.shift - d.diagonal(1).sum() - d[-1, 0]
    days = {(capacity, 0.0): 1.0}
    for customer in problem.customers:
        onward, outcomes = Counter(), brute_force._visit_outcomes(problem.demand, customer, 1)
        for (on_board, delay), chance in days.items():
            for demand, likely in zip(*outcomes, strict=True):
                returns = max(math.ceil((demand - on_board) / capacity), 0)
                if (later := delay + returns * 2 * d[0, customer]) > spare:
                    break
                onward[on_board + returns * capacity - demand, later] += chance * likely
        days = onward
    return math.fsum(days.values())


@pytest.mark.parametrize("margin", [-1e-8, 1e-8])
def test_a_close_call_on_a_route_of_very_many_reloads(margin):
    exact = chance_of_ending_in_time(lumpy(0.5))
    result = in_order(lumpy(exact + margin))
    assert exact - 0.002 < result.routes[0].timetable.on_time <= exact + 1e-12
    assert is_late(result) == (margin > 0)


@pytest.mark.parametrize(("dispersion", "capacity"), [(150, 4), (40, 1)])
def test_more_numbers_of_reloads_than_there_is_room_for(dispersion, capacity):
    """Without windows, the duration follows from the expected reloads, which need no timetable."""
    problem = sdvrp.Problem(
        demand=sdvrp.NegativeBinomial([3, 1], dispersion),
        capacity=capacity,
        distances=[[0, 20, 25], [20, 0, 6], [25, 6, 0]],
        day=sdvrp.WorkingDay(shift=400),
        rules=sdvrp.Rules(recourse="classical"),
    )
    result = in_order(problem)
    assert result.routes[0].timetable.on_time == approx(chance_of_ending_in_time(problem), abs=1e-6)
    assert result.routes[0].timetable.duration == approx(result.cost, abs=0.01)


def several_loads(punctuality, **rules):
    day = sdvrp.WorkingDay(opens=np.arange(7) * 60, shift=800, punctuality=punctuality)
    return sdvrp.Problem(
        demand=[6] * 6,
        capacity=5,
        coordinates=np.random.default_rng(1).uniform(0, 99, (7, 2)),
        day=day,
        rules=sdvrp.Rules(confidence=1e-12, share_steps=1, **rules),
    )


def test_merged_clocks_err_on_the_safe_side(monkeypatch):
    problem = several_loads(0.05)
    expected = followed(problem, rarest=1e-13)
    monkeypatch.setattr(timing, "ROOMS", [20_000])
    times = timing.timetable(problem, sdvrp.Route(problem.customers).visits, problem.vehicles[0])
    assert expected.start <= times.start < expected.start + 0.5
    assert times.duration == approx(expected.duration, abs=0.5)
    assert 0.05 <= times.on_time < expected.on_time[-1] + 0.002


def test_a_call_that_cannot_be_settled_is_no_proof(monkeypatch):
    """The cheapest route ties with the punctuality, and with next to no room its days merge."""
    problem = timing.with_day(several_loads(1e-3, max_vehicles=1), opens=np.zeros(7))
    cheapest = sdvrp.exact(problem).plan
    tie = followed(problem, cheapest.routes[0].visits, rarest=1e-13).on_time[-1]
    problem = timing.with_day(problem, punctuality=tie)
    monkeypatch.setattr(timing, "ROOMS", [1])
    monkeypatch.setattr(listing, "ROOMS", [1])
    with pytest.warns(sdvrp.SdvrpWarning, match="counts as late"):
        assert is_late(sdvrp.evaluate(problem, cheapest))
    proof = sdvrp.exact(problem)
    assert proof.status in ("unknown", "feasible") and "too near the punctuality" in proof.reason
