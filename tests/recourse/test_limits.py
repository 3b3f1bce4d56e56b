from itertools import product

import pytest
from pytest import approx
from scipy import stats

from sdvrp import Fixed, InfeasibleError, NegativeBinomial, Plan, Poisson, Tables, evaluate
from sdvrp.recourse.limits import least_vehicles, load_limit, most_vehicles
from sdvrp.recourse.no_plan.possible import require_possible
from tests.brute_force import all_plans
from tests.random_problems import LAWS, random_problem
from tests.recourse.cases import rectangle


def test_the_papers_quantile():
    assert load_limit(rectangle(), 70) == approx(126.012573, abs=1e-6)


@pytest.mark.parametrize(("capacity", "confidence"), list(product((1, 70, 30_000), (0.01, 0.999))))
def test_poisson_limit_is_the_chi_squared_quantile(capacity, confidence):
    quantile = stats.chi2.ppf(1 - confidence, 2 * (2 * capacity + 1)) / 2
    assert load_limit(rectangle(confidence=confidence), capacity) == approx(quantile, rel=1e-9)


@pytest.mark.parametrize("law", [Poisson, Fixed, lambda means: NegativeBinomial(means, 3)])
@pytest.mark.parametrize("capacity", [1, 70, 30_000])
def test_the_evaluator_draws_the_line_at_the_limit(law, capacity):
    limit = load_limit(rectangle(law([1, 1, 1])), capacity)
    for load, broken in ((limit, 0), (limit * (1 + 1e-9), 1)):
        problem = rectangle(law([load, 0, 0]), capacity=capacity)
        assert len(evaluate(problem, Plan([[1, 2, 3]])).violations) == broken


def test_the_load_factor_can_be_the_tighter_limit():
    assert load_limit(rectangle(max_load_factor=1.2), 70) == approx(84)


def test_a_rare_large_order_may_lift_the_mean_above_twice_the_capacity():
    """Nine days in ten need nothing, so the route keeps the rule with a mean of 100."""
    problem = rectangle(Tables.from_history([[0] * 9 + [1000], [0], [0]]))
    assert evaluate(problem, Plan([[1, 2, 3]])).violations == ()
    assert load_limit(problem, 10) >= 100


@pytest.mark.parametrize(
    ("demand", "options", "message"),
    [
        (
            Fixed([1, 41, 1]),
            {"ids": ["depot", "A", "Mill", "C"], "unit": 10},
            "customer Mill is too large for two routes: "
            "its mean demand is 410, and they carry at most 400",
        ),
        (
            Fixed([21, 1, 1]),
            {"share_steps": 1},
            "customer 1 is too large for one route, and splits are forbidden: "
            "its mean demand is 21, and a route carries at most 20",
        ),
        (Fixed([31, 1, 1]), {"fleet": {10: 1, 5: 9}}, "and they carry at most 30"),
        (Fixed([36, 1, 1]), {"share_steps": 3}, "no shares in steps of 1/3 fit both"),
        (Tables.from_history([[0, 0, 60], [1], [1]]), {}, "too often above twice the capacity"),
        ([1, 1, 1], {"confidence": 1}, "no route reaches a confidence of 1"),
        (Fixed([15, 15, 15]), {"max_vehicles": 2}, "at least 3 vehicles, but 2 may be used"),
        (Fixed([21, 21, 1]), {"fleet": {10: 3}}, "at least 4 vehicles, but 3 may be used"),
        (Fixed([11, 11, 11]), {"share_steps": 1, "max_vehicles": 2}, "at least 3 vehicles"),
        ([1, 1, 1], {"min_vehicles": 7}, "no plan has 7 routes: .* make 6 at most"),
        ([1, 1, 1], {"min_vehicles": 4, "share_steps": 1}, "make 3 at most"),
    ],
)
def test_an_impossible_problem_says_why(demand, options, message):
    """With fixed demand a vehicle of 10 may be planned with 20."""
    with pytest.raises(InfeasibleError, match=message):
        require_possible(rectangle(demand, **options))


@pytest.mark.parametrize(("seed", "law"), list(enumerate(LAWS * 4)))
def test_counting_rules_out_no_plan(seed, law):
    """Against the list of all plans."""
    problem = random_problem(seed, size=3, law=law, mixed_fleet=seed % 3 == 0, share_steps=4)
    sizes = {len(point.trips) for point in all_plans(problem)}
    require_possible(problem)
    assert least_vehicles(problem) <= min(sizes) <= max(sizes) <= most_vehicles(problem)
