"""The evaluator and the first checks against the list of every plan, with depots and trips."""

import pytest

from sdvrp import evaluate
from sdvrp.recourse.limits import least_vehicles
from sdvrp.recourse.no_plan.possible import require_possible
from tests.brute_force import all_plans
from tests.random_problems import away_case, seeds, stream

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")


@pytest.mark.parametrize("seed", seeds(4, 200))
def test_listed_plans_have_their_price_and_are_not_ruled_out(seed):
    problem = away_case(seed).problem
    if not (points := list(all_plans(problem, every_share=True))):
        return
    require_possible(problem)
    assert least_vehicles(problem) <= min(len(point.trips) for point in points)
    for index in stream(seed, "plans").permutation(len(points))[:6]:
        result, point = evaluate(problem, points[index].plan), points[index]
        assert result.violations == ()
        noise = 1e-14 * problem.distances[problem.distances < float("inf")].max() * 300
        assert result.cost == pytest.approx(point.cost, rel=1e-9, abs=noise)
        measures = [route.measure for route in result.routes]
        slack = 0.02 * (problem.rules.balance == "duration") + noise
        assert measures == pytest.approx([each.measure for each in point.trips], 1e-9, slack)


@pytest.mark.parametrize("seed", seeds(2, 100))
def test_padding_is_that_of_any_one_trip(seed):
    problem = away_case(seed, "trips").problem.with_rules(no_padding=False, max_imbalance=None)
    points = list(all_plans(problem))
    plain = {
        each for point in all_plans(problem.with_rules(no_padding=True)) for each in point.trips
    }
    for index in stream(seed, "plans").permutation(len(points))[:6]:
        if not evaluate(problem, points[index].plan).padding:
            assert set(points[index].trips) <= plain
        else:
            assert not set(points[index].trips) <= plain
