import pytest
from scipy import stats

from sdvrp import Plan, Route, evaluate
from tests.recourse.cases import LAWS, PLAN, rectangle

ALONE = Plan([[1], [2], [3]])


@pytest.mark.parametrize(
    ("routes", "options", "sentence"),
    [
        ([[1], [2]], {"ids": "DABC"}, "Customer C is on no route."),
        (
            [[1, (3, 0.2)], [2, (3, 0.4)], [(3, 0.4)]],
            {},
            "Customer 3 is visited 3 times, but may be twice at most.",
        ),
        ([[1], [(3, 0.5), 2, (3, 0.5)]], {}, "Customer 3 is visited twice by route 2."),
        ([[1], [2, 3], [3]], {}, "Customer 3 has shares that sum to 2, not 1."),
        ([[1], [2], [(3, 0.9)]], {}, "Customer 3 has shares that sum to 0.9, not 1."),
        (
            [[(1, 0.5), (2, 0.5)], [(1, 0.5), 3], [(2, 0.5)]],
            {},
            "Route 1 holds 2 split customers (1, 2), but may hold one.",
        ),
        (
            [[1, 2, 3]],
            {},
            "Route 1 stays within twice its capacity with probability "
            f"{stats.poisson.cdf(20, 19):.6g}, below the confidence 0.9.",
        ),
        (
            [[1, 2], [3]],
            {"max_load_factor": 1, "unit": 100},
            "Route 1 has a mean load of 1100, more than 1 times its capacity 1000.",
        ),
        (
            [Route([1], 10), Route([2], 10), Route([3], 20)],
            {"fleet": {10: 1, 20: None}},
            "The plan uses 2 vehicle(s) of capacity 10, but the fleet has 1.",
        ),
        (
            [Route([1, 2, 3], 30)],
            {},
            "The plan uses 1 vehicle(s) of capacity 30, but the fleet has 0.",
        ),
        (
            [[1, 2], [3]],
            {"min_vehicles": 3},
            "The plan uses 2 vehicle(s), but must use at least 3.",
        ),
        ([[1], [2], [3]], {"max_vehicles": 2}, "The plan uses 3 vehicles, but may use at most 2."),
        ([[1, 2], [3]], {"max_imbalance": 19}, "The imbalance is 20, above the limit 19."),
        (
            [[2, 1, 3]],
            {"no_padding": True, "capacity": 1000},
            "Reordering visits would save 40, but padding is forbidden.",
        ),
    ],
)
def test_each_broken_rule_gets_its_sentence(routes, options, sentence):
    """Each plan breaks one rule, and is priced all the same."""
    result = evaluate(rectangle(**options), Plan(routes))
    assert result.violations == (sentence,)
    assert result.cost > 0


@pytest.mark.parametrize(
    ("steps", "rule"), [(1, "splits are forbidden"), (3, "shares are multiples of 1/3")]
)
def test_shares_off_the_grid(steps, rule):
    assert evaluate(rectangle(share_steps=steps), PLAN).violations == tuple(
        f"Route {route} takes a share of 0.5 of customer 3, but {rule}." for route in (1, 2)
    )


@pytest.mark.parametrize(
    ("plan", "options"),
    [
        (PLAN, {"max_imbalance": 30, "min_vehicles": 2, "max_vehicles": 2}),
        (PLAN, {"max_load_factor": 1.5, "fleet": {10: 2}}),
        (Plan([[1, (3, 0.333333)], [2, (3, 0.666667)]]), {"share_steps": 3}),
        (Plan([[1, 2, 3]]), {"capacity": 1000, "no_padding": True}),
        (PLAN, {"demand": LAWS["tables"], "confidence": 83 / 96}),
        (ALONE, {"demand": LAWS["tables"], "confidence": 1}),
        (ALONE, {"demand": LAWS["fixed"], "confidence": 1, "capacity": 4}),
    ],
)
def test_a_plan_on_the_limit_keeps_the_rule(plan, options):
    assert evaluate(rectangle(**options), plan).violations == ()


def test_poisson_demand_is_never_certain():
    """P(demand > 2000) rounds to 0, but the solvers allow no such route, so neither does this."""
    violations = evaluate(rectangle(capacity=1000, confidence=1), ALONE).violations
    assert violations[0] == "Route 1 cannot reach a confidence of 1, as its demand has no maximum."


def test_a_near_miss_shows_enough_digits():
    """Lengths 60, 100 and 80 deviate by 16.3299316…, which six digits round below the limit."""
    (sentence,) = evaluate(rectangle(max_imbalance=16.32993), ALONE).violations
    assert sentence == "The imbalance is 16.329932, above the limit 16.32993."


def test_an_empty_plan_serves_nobody():
    result = evaluate(rectangle(), Plan([]))
    assert (result.cost, len(result.violations)) == (0, 3)
