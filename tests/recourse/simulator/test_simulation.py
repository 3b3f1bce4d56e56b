from itertools import product

import numpy as np
import pytest
from pytest import approx

from sdvrp import InputError, Plan, Tables, evaluate, simulate
from tests.random_problems import LAWS, MATRICES, RECOURSE_RULES, random_problem
from tests.recourse import cases
from tests.recourse.cases import PLAN, rectangle

SPLIT_PLAN = Plan([[4, (2, 0.3), 1, 6], [3, 5, (2, 0.7)]])


@pytest.mark.parametrize(("seed", "case"), list(enumerate(product(LAWS, MATRICES, RECOURSE_RULES))))
def test_evaluator_agrees_with_simulation(seed, case):
    """Within four standard errors; the two share no formula."""
    law, matrix, rule = case
    problem = random_problem(seed, size=6, law=law, matrix=matrix, recourse=rule)
    result = evaluate(problem, SPLIT_PLAN)
    days = simulate(problem, result, days=40_000, seed=seed)
    margin = 4 * days.standard_error + 1e-8
    assert days.mean == approx(result.all_failures_cost, abs=margin)
    assert days.mean_under_rule == approx(result.cost, abs=1.5 * margin)


@pytest.mark.parametrize(
    ("means", "capacity"), [([29_900, 150, 29_950], 30_000), ([10, 0, 0.2], 10), ([6, 5, 8], 1)]
)
def test_agreement_at_the_extremes(means, capacity):
    problem, plan = rectangle(means, capacity=capacity), Plan([[1, 2, 3]])
    days = simulate(problem, plan, days=100_000)
    assert days.mean == approx(
        evaluate(problem, plan).all_failures_cost, abs=4 * days.standard_error
    )


def test_fixed_demand_costs_the_same_each_day():
    """220 planned, and one round trip of 100 from the far corner."""
    days = simulate(rectangle(cases.LAWS["fixed"]), PLAN, days=10)
    assert (days.mean, days.percentile_95, days.standard_deviation) == (320, 320, 0)


def test_paired_routes_divide_one_order():
    """An order of 11 overflows one vehicle of 5 on every day, and never both."""
    problem = rectangle(Tables.from_history([[0], [0], [11]]), capacity=5)
    days = simulate(problem, Plan([[(3, 0.5)], [(3, 0.5)]]), days=500)
    assert np.median(days.costs) == days.costs.min() == 160 + 80


def test_figures_describe_the_days():
    days = simulate(rectangle(), PLAN, days=2_000)
    assert len(days.costs) == days.days == 2_000
    assert (
        (days.costs > days.percentile_95).mean()
        <= 0.05
        <= (days.costs >= days.percentile_95).mean()
    )
    assert days.standard_error == approx(days.costs.std() / 2_000**0.5, rel=1e-3)


def test_the_seed_decides():
    first, again, other = (simulate(rectangle(), PLAN, seed=seed).mean for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("options", [{"days": 1}, {"days": 2.5}, {"days": 10**9}, {"seed": -1}])
def test_bad_options(options):
    with pytest.raises(InputError, match="must be a whole number"):
        simulate(rectangle(), PLAN, **options)
