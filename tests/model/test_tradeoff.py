from dataclasses import replace

from hypothesis import given
from hypothesis import strategies as st

from sdvrp import Front, evaluate
from sdvrp.model.tradeoff import non_dominated
from tests.recourse.cases import PLAN, rectangle


def results(points):
    result = evaluate(rectangle(), PLAN)
    return [replace(result, cost=cost, imbalance=imbalance) for cost, imbalance in points]


@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6))))
def test_non_dominated_against_all_pairs(points):
    unbeaten = {
        p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)
    }
    kept = non_dominated(results(points))
    assert [(plan.cost, plan.imbalance) for plan in kept] == sorted(unbeaten)


def test_rounding_noise_makes_no_new_point():
    kept = non_dominated(results([(100, 9), (100 + 1e-12, 5), (120, 5 - 1e-12)]))
    assert [plan.imbalance for plan in kept] == [5]


def test_extra_costs_and_the_knee():
    """The third plan sheds 80% of the imbalance for 20% of the way to the dearest."""
    front = Front(plans=tuple(results([(100, 10), (102, 8), (110, 2), (150, 0)])), seconds=1)
    assert [round(extra, 9) for extra in front.extra_costs] == [0, 2, 10, 50]
    assert (front.knee, len(front), front[-1].cost) == (2, 4, 150)


def test_fronts_with_nothing_to_compare():
    free = Front(plans=tuple(results([(0, 0)])), seconds=1)
    assert (free.extra_costs, free.knee) == ((0,), 0)
    assert Front(plans=(), seconds=1).extra_costs == ()


def test_a_front_in_a_tiny_unit_keeps_its_points():
    plans = results([(1e-12, 2e-13), (2e-12, 1e-13)])
    routes = tuple(replace(route, measure=1e-12) for route in plans[0].routes)
    plans = [replace(plan, routes=routes) for plan in plans]
    assert len(non_dominated(plans)) == 2
