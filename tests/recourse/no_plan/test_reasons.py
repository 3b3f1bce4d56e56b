"""Why there is no plan under limits. The round trips to the three customers are 60, 100 and 80."""

import numpy as np
import pytest

from sdvrp import (
    Fixed,
    InfeasibleError,
    Plan,
    Problem,
    Route,
    Rules,
    SdvrpWarning,
    Vehicle,
    evaluate,
)
from sdvrp.model.plan import Visit
from sdvrp.recourse.limits import carries_alone, surely_carried
from sdvrp.recourse.no_plan.advice import advice
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.recourse.timing.reach import surely_on_time
from tests.brute_force import _visit_outcomes, all_plans
from tests.day_by_day import timetable
from tests.random_problems import random_case, seeds

PLACES = [(0, 0), (30, 0), (30, 40), (0, 40)]


def problem_with(van, lorry=None, **more):
    fleet = [Vehicle(10, name="van", **van)]
    fleet += [Vehicle(20, name="lorry", **lorry)] if lorry else []
    ids = ["depot", "Ash", "Beech", "Cedar"]
    return Problem(demand=Fixed([3, 4, 2]), coordinates=PLACES, fleet=fleet, ids=ids, **more)


def reason(problem):
    with pytest.raises(InfeasibleError) as refusal:
        require_possible(problem)
    return str(refusal.value)


def test_a_customer_is_named_with_what_bars_each_type():
    van, lorry = {"max_distance": 90, "skills": "chilled"}, {"count": 1}
    assert reason(problem_with(van, lorry, skills=[None, "chilled", None])) == (
        "customer Beech cannot be served even alone: the type van may drive 90, and the round "
        "trip is 100; the type lorry lacks the skill chilled"
    )


def test_the_only_type_that_is_allowed_may_have_too_short_a_shift():
    problem = problem_with({"shift": 70}, {"count": 1}, allowed_vehicles=["van"] * 3)
    assert reason(problem) == (
        "customer Beech cannot be served even alone: the type van is back within its shift of 70 "
        "minutes with a chance of 0.000, below 0.9; the type lorry is not among its vehicles "
        "(van); nor can Cedar"
    )


def test_a_bulky_customer_may_be_split_over_two_vehicles_but_not_three():
    van = {"max_loads": {"volume": 5}}
    require_possible(problem_with(van, loads={"volume": [1, 10, 1]}))
    assert reason(problem_with(van, loads={"volume": [1, 11, 1]})).endswith(
        "the type van takes 5 of volume, and the customer has 11, so its share is at most 0.4"
    )


def test_the_vehicles_that_may_serve_some_customers_are_counted():
    van = {"count": 1, "max_stops": 2, "skills": "chilled"}
    assert reason(problem_with(van, {"count": 3}, skills=["chilled"] * 3)) == (
        "the 3 customer(s) whom only the type van may serve need 3 stops, "
        "but 1 vehicle(s) have room for 2"
    )


def test_a_short_cut_leaves_hope():
    roads = np.array([[0, 1, 9], [1, 0, 1], [1, 1, 0]])
    problem = Problem(demand=[1, 1], capacity=9, distances=roads, rules=Rules(max_distance=3))
    with pytest.warns(SdvrpWarning, match="only a route by way of other customers"):
        require_possible(problem)
    assert evaluate(problem, Plan([[1, 2]])).violations == ()


def test_after_a_search_the_nearest_plan_says_by_how_much():
    """One van would have to drive round the whole rectangle."""
    problem = problem_with({"count": 1, "max_distance": 120})
    require_possible(problem)
    closest = evaluate(problem, Plan([Route([1, 2]), Route([3])]))
    assert "Route 1 has a distance of 140, 20 more than its limit of 120." in advice(closest)


@pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")
@pytest.mark.parametrize("seed", seeds(10, 300))
def test_no_problem_that_has_a_plan_is_refused(seed):
    problem = random_case(seed, always=["every_limit"]).problem
    try:
        require_possible(problem)
    except InfeasibleError:
        assert not list(all_plans(problem, every_share=True))


@pytest.mark.parametrize("seed", seeds(10, 300))
def test_whoever_the_bounds_clear_can_be_served(seed):
    problem = random_case(seed, always=["every_limit", "working_day"]).problem
    for vehicle in problem.vehicles:
        for customer in 1 + np.flatnonzero(surely_carried(problem, vehicle.capacity)):
            assert carries_alone(problem, Visit(customer), vehicle.capacity)
        for customer in 1 + np.flatnonzero(surely_on_time(problem, vehicle)):
            visits, capacity = [(customer, 1.0)], vehicle.capacity
            assert timetable(
                problem, visits, capacity, _visit_outcomes, vehicle=vehicle
            ).is_punctual
