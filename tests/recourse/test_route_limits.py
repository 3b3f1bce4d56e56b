"""The evaluator under the limits on a route. The route is 30 + 40 + 30 + 40 long."""

import numpy as np
import pytest

from benchmarks import cases
from sdvrp import Plan, Problem, Route, Vehicle, evaluate, read_plan

PLACES = [(0, 0), (30, 0), (30, 40), (0, 40)]
PLAN = Plan([[1, 2, (3, 0.5)], [(3, 0.5)]])


def problem_with(limits, **more):
    fleet = [Vehicle(10, name="van", **limits)]
    return Problem(demand=[6, 5, 8], coordinates=PLACES, fleet=fleet, **more)


def test_a_route_tells_how_near_it_is_to_each_limit():
    limits = {"max_stops": 3, "max_distance": 140 - 9e-7, "max_loads": {"volume": 5 - 9e-7}}
    result = evaluate(problem_with(limits, loads={"volume": [1, 2, 4], "cages": [0, 0, 1]}), PLAN)
    assert result.violations == ()
    assert [route.loads for route in result.routes] == [
        {"volume": 5, "cages": 0.5},
        {"volume": 2, "cages": 0.5},
    ]
    used = [use[:2] for use in result.routes[0].limits]
    assert used == [("stops", 3), ("distance", 140), ("volume", 5)]


@pytest.mark.parametrize(
    ("limits", "more", "sentence"),
    [
        ({"max_stops": 2}, {}, "has 3 stops, 1 more than its limit."),
        ({"max_distance": 100}, {}, "has a distance of 140, 40 more than its limit of 100."),
        (
            {"max_distance": 3},
            {"odometer": 1 - np.eye(4)},
            "has a distance of 4, 1 more than its limit of 3.",
        ),
        (
            {"max_loads": {"volume": 4.5}},
            {"loads": {"volume": [1, 2, 4]}},
            "carries a volume of 5, 0.5 more than its limit of 4.5.",
        ),
    ],
)
def test_a_broken_limit_has_its_sentence(limits, more, sentence):
    assert evaluate(problem_with(limits, **more), PLAN).violations == (f"Route 1 {sentence}",)


def test_both_visits_of_a_split_customer_are_bound():
    problem = Problem(
        demand=[6, 5, 8],
        coordinates=PLACES,
        fleet=[Vehicle(10, name="van"), Vehicle(12, name="reefer", skills="chilled")],
        allowed_vehicles=["reefer", None, None],
        skills=[None, None, "chilled"],
    )
    on_vans = Plan([type(route)(route.visits, vehicle="van") for route in PLAN.routes])
    assert evaluate(problem, on_vans).violations == (
        "Route 1 may not serve 1: the type van is not among its vehicles (reefer).",
        "Route 1 may not serve 3: the type van lacks the skill chilled.",
        "Route 2 may not serve 3: the type van lacks the skill chilled.",
    )


def test_the_published_plans_with_site_rules_have_their_cost(data):
    for problem, best, _ in cases.site_rules(data):
        file = data / "site-rules" / "cordeau-laporte" / f"{problem.name}.sol"
        published = int(file.read_text(encoding="utf-8").split()[-1]) / 1000
        plan = read_plan(file, problem)
        result = evaluate(problem, plan)
        assert result.violations == ()
        assert result.cost == pytest.approx(published, abs=1e-6) == best
        swapped = Plan(Route(route.visits, problem.capacity) for route in plan.routes)
        assert any("may not serve" in each for each in evaluate(problem, swapped).violations)
