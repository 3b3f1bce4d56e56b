import csv

import numpy as np
import pytest

from sdvrp import Problem, Rules, evaluate
from tests.brute_force import all_plans, front, weighed
from tests.random_problems import case_where, random_problem, seeds


@pytest.mark.parametrize("seed", range(16))
def test_the_evaluator_agrees_on_every_plan_of_the_front(seed):
    """The two share no formula, so they agree only if both are right."""
    options = {"size": 3, "mixed_fleet": seed % 2, "no_padding": seed % 3 == 0}
    problem = next(filter(front, (random_problem(seed + 100 * k, **options) for k in range(9))))
    for point in front(problem):
        result = evaluate(problem, point.plan)
        assert result.violations == ()
        assert (result.cost, result.imbalance) == pytest.approx(point[:2], abs=1e-7)


@pytest.mark.parametrize("seed", seeds(20, 100))
def test_the_evaluator_agrees_with_days_fleets_and_measures(seed):
    twists = ["working_day", "priced_fleet", "other_measure"]
    problem = case_where(lambda case: any(all_plans(case.problem)), seed, always=twists).problem
    points = list(all_plans(problem))
    for point in weighed(problem, 0.5, points[:: 1 + len(points) // 5]):
        result = evaluate(problem, point.plan, alpha=0.5)
        assert result.violations == ()
        assert result.cost == pytest.approx(point.cost)
        assert result.imbalance == pytest.approx(point.imbalance, abs=1e-7 * point.work)
        assert result.objective == pytest.approx(point.objective)


def test_it_finds_the_reference_front(data):
    """The reference lists every non-dominated point of R101's first five customers."""
    rows = np.loadtxt(data / "solomon" / "R101.txt", skiprows=9, max_rows=6)
    means = np.interp(rows[1:, 3], (rows[1:, 3].min(), rows[1:, 3].max()), (35, 49))
    problem = Problem(demand=means, capacity=70, coordinates=rows[:, 1:3], rules=Rules())
    with (data / "reference" / "tiny-fronts.csv").open() as file:
        expected = [row[2:4] for row in csv.reader(file) if row[:2] == ["5", "10"]]
    found = [point[:2] for point in front(problem)]
    np.testing.assert_allclose(found, np.array(expected, dtype=float), atol=1e-6)
