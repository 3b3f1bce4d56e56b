"""The search under kinds of day, against listing every plan and against a published optimum."""

import pytest

import sdvrp
from tests.alns.test_random_optima import SHAPES, assert_optimal
from tests.random_problems import random_case, random_mixture, random_problem, seeds, stream

pytestmark = pytest.mark.filterwarnings("ignore::sdvrp.SdvrpWarning")


@pytest.mark.parametrize("seed", seeds(10, 80))
def test_a_random_tiny_problem(seed):
    problem, alpha, _ = random_case(seed, shapes=SHAPES, always=["kinds_of_day"])
    assert_optimal(problem, alpha)


@pytest.mark.parametrize("preset", ["tuned", "paper"])
@pytest.mark.parametrize("way", ["levels", "recorded", "unrelated"])
@pytest.mark.parametrize("seed", range(3))
def test_its_running_figures_are_the_evaluators(seed, way, preset):
    drawn = random_problem(seed, size=14, law="poisson", share_steps=4, balance="driven")
    law = random_mixture(sdvrp.Poisson(drawn.demand.means / 2), stream(seed, way), way)
    problem = sdvrp.Problem(
        demand=law, capacity=2 * drawn.capacity, distances=drawn.distances, rules=drawn.rules
    )
    result = sdvrp.solve(problem, alpha=0.7, preset=preset, iterations=300)
    assert result.history[-1].best_cost == pytest.approx(result.cost, rel=1e-4)
    assert result.history[-1].best_imbalance == pytest.approx(
        result.imbalance, abs=1e-5 * result.cost
    )


def test_two_hundred_scenarios_reach_their_proven_cost(data):
    from benchmarks.cases import scenarios

    case = scenarios(data)[0]
    assert sdvrp.solve(case.problem, iterations=30_000).cost == pytest.approx(893)
