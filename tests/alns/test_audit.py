"""The search judges large cases by a sample of days, and the evaluator has the last word."""

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp.alns.searcher import Searcher
from sdvrp.recourse.estimates import ledger
from sdvrp.recourse.timing.timetable import with_day
from tests.planner_cases import planner_case


@pytest.fixture
def retractions(monkeypatch):
    """A sample that clears routes which are late on one day in four."""
    monkeypatch.setattr(ledger, "_DOUBT", 0.9999)
    monkeypatch.setattr(ledger, "_HOPE", 1e-4)
    made, retract = [], Searcher.retract
    monkeypatch.setattr(Searcher, "retract", lambda *given: made.append(retract(*given)))
    return made


def test_the_estimated_cost_is_near_the_exact_one():
    result = sdvrp.solve(planner_case(100), iterations=500)
    assert not result.violations and result.recourse > 0.02 * result.cost
    assert result.history[-1].best_cost == approx(result.cost, rel=1e-3)
    assert result.history[0].best_cost < 1.25 * result.cost


@pytest.mark.parametrize("case", [{}, {"shift": 2000, "closes": np.inf, "levels": (0.5, 1.5)}])
def test_a_careless_sample_does_not_reach_the_answer(retractions, case):
    """The first case is held by its hours, and the second by the chance constraint."""
    for seed in range(4):
        problem = planner_case(seed=seed, **case, rules={"recourse": "first-failure"})
        assert not sdvrp.solve(problem, iterations=1500).violations
    assert retractions


def test_a_given_plan_that_just_keeps_the_rule_is_left_whole():
    problem = planner_case(shift=np.inf, rules={"max_load_factor": 1})
    plan = sdvrp.solve(problem, iterations=1500)
    least = min(visit.on_time for route in plan.routes for visit in route.timetable.visits)
    searcher = Searcher(with_day(problem, punctuality=least), sdvrp.Preset(), 1.0, 1)
    searcher.start(plan.plan)
    assert least < 0.99 and searcher.best.breach == 0


def test_a_borderline_route_is_checked_in_time():
    """Two customers share a route only if its chance of just 0.9 is found to be enough."""
    size, rng = 30, np.random.default_rng(0)
    pair = [[0, 0.9] + [0] * 8 + [0.1], [0, 1]]
    others = [np.bincount(rng.integers(60, 70, 20)) / 20 for _ in range(size - 2)]
    roads = np.full((size + 1, size + 1), 100.0)
    roads[0], roads[:, 0], roads[1, 2] = 10, 10, 1
    np.fill_diagonal(roads, 0)
    closes = np.append([np.inf, 10, 15], np.full(size - 2, np.inf))
    problem = sdvrp.Problem(
        demand=sdvrp.Tables(pair + others),
        capacity=100,
        distances=roads,
        day=sdvrp.WorkingDay(service_per_unit=1, closes=closes),
    )
    routes = sdvrp.solve(problem, iterations=2000).plan.routes
    assert (1, 2) in [tuple(route.customers) for route in routes]


def test_a_search_with_no_time_says_what_would_help():
    with pytest.warns(sdvrp.SdvrpWarning, match="0 iterations.*--seconds, or a --punctuality"):
        sdvrp.solve(planner_case(punctuality=0.9995), seconds=1e-6)
