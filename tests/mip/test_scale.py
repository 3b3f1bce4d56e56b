"""Proofs in any unit, with any mark for a missing road. The optima are the brute force's."""

import math
from threading import Event

import numpy as np
import pytest

from sdvrp import Plan, Problem, Rules, exact
from sdvrp.mip import compact_model, solve_model
from sdvrp.mip.fronts import exact_front
from sdvrp.mip.proof import Budget, Proof, Stopped
from tests.brute_force import front, optimum

ROADS = np.array(
    [
        [0, 61, 83, 47, 70],
        [61, 0, 35, 58, 92],
        [83, 35, 0, 66, 41],
        [47, 58, 66, 0, 39],
        [70, 92, 41, 39, 0],
    ]
)
MODELS = [("routes", 1), ("compact", 1), ("compact", 0.5)]


def marked(mark, cells=((1, 2), (2, 1), (3, 4)), unit=1.0, **rules):
    roads = ROADS * float(unit)
    roads[tuple(zip(*cells, strict=True))] = mark
    rules = Rules(share_steps=1, **rules)
    return Problem(demand=[6, 7, 3, 8], capacity=18, distances=roads, rules=rules)


@pytest.mark.parametrize(("formulation", "alpha"), MODELS)
@pytest.mark.parametrize(("mark", "unit"), [(math.inf, 1), (99_999, 1), (1e9, 1), (1e9, 1e-9)])
def test_a_mark_is_as_good_as_a_missing_road(mark, unit, formulation, alpha):
    least = optimum(marked(math.inf), alpha).objective * unit
    result = exact(marked(mark, unit=unit), alpha=alpha, formulation=formulation)
    assert result.status == "optimal"
    assert (result.objective, result.bound) == pytest.approx((least, least), rel=1e-6, abs=0)


@pytest.mark.parametrize("formulation", ["routes", "compact"])
def test_one_vehicle_and_no_road_between_two_halves(formulation):
    """A mark is a road all the same, so it is driven where nothing else is left."""
    across = [(i, j) for i in range(1, 5) for j in range(1, 5) if (i < 3) != (j < 3)]
    cut_off, dear = (marked(mark, across, max_vehicles=1) for mark in (math.inf, 1e9))
    assert exact(cut_off, formulation=formulation).status == "infeasible"
    result = exact(dear, formulation=formulation)
    assert (result.status, result.cost) == ("optimal", pytest.approx(optimum(dear).cost))


def test_a_users_model_claims_no_proof_where_a_mark_must_be_driven():
    model = compact_model(marked(1e9))
    model.x[1, 2, 0].fix(1)
    result = solve_model(model)
    assert (result.status, result.cost > 1e8) == ("feasible", True)
    assert "out of scale" in result.reason


def test_a_front_with_a_customer_next_door_to_the_depot():
    points = [(0.1 + 0.2, 1), (0.3, 1), (25, -40), (-12, 7)]
    problem = Problem(demand=[4, 7, 9], capacity=10, coordinates=points, rules=Rules(share_steps=1))
    found = exact_front(problem)
    assert found.proven
    expected = [point[:2] for point in front(problem)]
    np.testing.assert_allclose([(plan.cost, plan.imbalance) for plan in found], expected, atol=1e-9)


def test_a_plan_below_the_bound_refutes_it():
    proof = Proof(marked(1e9), 1, Budget(None, Event(), None))
    proof.raise_bound(1e4)
    with pytest.raises(Stopped):
        proof.offer(Plan([[1], [2], [3], [4]]))
    assert (proof.bound, proof.closed) == (0, False)
