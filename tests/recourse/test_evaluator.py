import math
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from sdvrp import (
    Fixed,
    InputError,
    NegativeBinomial,
    Plan,
    Poisson,
    Problem,
    Route,
    Rules,
    Tables,
    evaluate,
)
from tests.random_problems import RECOURSE_RULES
from tests.recourse.cases import LAWS, MEANS, PLAN, ROUTE, rectangle


@pytest.mark.parametrize(
    ("law", "capacity", "recourses", "confidence"),
    [
        ("poisson", 10, (74.940540, 81.601531, 86.367071), 0.917029),
        ("negative-binomial", 10, (59.029272, 77.245590, 80.851457), 0.807987),
        ("fixed", 10, (100, 100, 100), 1),
        ("fixed", 11, (60, 60, 80), 1),
        ("tables", 10, (75.520833, 86.354167, 86.354167), 0.864583),
    ],
)
def test_worked_values(law, capacity, recourses, confidence):
    """The table of docs/model.md, whose values were derived apart from this package."""
    for rule, recourse in zip(RECOURSE_RULES, recourses, strict=True):
        result = evaluate(rectangle(LAWS[law], capacity=capacity, recourse=rule), ROUTE)
        assert result.travel == 140
        assert result.recourse == approx(recourse, abs=1e-6)
        assert result.all_failures_cost == approx(140 + recourses[1], abs=1e-6)
        assert result.routes[0].confidence == approx(confidence, abs=1e-6)


def test_direction_matters():
    """The worked route, driven backwards."""
    backwards = Plan([[(3, 0.5), 2, 1]])
    assert evaluate(rectangle(), backwards).recourse == approx(62.032282, abs=1e-6)


def test_each_visit_by_hand():
    """The first failure is at the visit that brings demand from below 10 to 10 or more."""
    route = evaluate(rectangle(), ROUTE).routes[0]
    below = np.arange(10)
    for visit, before, mean in zip(route.visits, (0, 6, 11), (6, 5, 4), strict=True):
        still_full = stats.poisson.pmf(below, before)
        assert visit.cumulative_mean == before + mean
        assert visit.type1 == approx(still_full @ stats.poisson.sf(10 - below, mean))
        assert visit.type2 == approx(still_full @ stats.poisson.pmf(10 - below, mean))
    prices = [(visit.distance, visit.type1_cost, visit.type2_cost) for visit in route.visits]
    assert prices == [(30, 60, 40), (40, 100, 60), (30, 80, 0)]
    assert route.recourse == approx(sum(visit.recourse for visit in route.visits))
    # It reloads if the demand passes 10, or if it is exactly 10 before a last visit of nothing.
    empty_early = stats.poisson.pmf(10, 11) * stats.poisson.pmf(0, 4)
    assert route.failure_probability == approx(stats.poisson.sf(10, 15) + empty_early)


@pytest.mark.parametrize(("means", "chance"), [([4, 5], 0), ([9, 0], 1), ([4, 6], 1), ([9], 0)])
def test_coming_home_exactly_empty_is_no_reload(means, chance):
    places = [(x, 0) for x in range(len(means) + 1)]
    problem = Problem(demand=Fixed(means), capacity=9, coordinates=places)
    assert evaluate(problem, Plan([problem.customers])).routes[0].failure_probability == chance


def test_classical_failure_needs_more_than_the_capacity():
    route = evaluate(rectangle(recourse="classical"), ROUTE).routes[0]
    assert route.failure_probability == approx(stats.poisson.sf(10, 15))


def test_objective_by_hand():
    """Lengths 140 and 80 deviate by 30. Round trips 60, 100, 80 give w = (1500 / 10) / 80."""
    result = evaluate(rectangle(), PLAN, alpha=0.25)
    assert result.imbalance == 30
    assert result.objective == approx(0.25 * result.cost + 0.75 * 1.875 * 30)
    assert evaluate(rectangle(), PLAN).objective == result.cost == result.travel + result.recourse


@pytest.mark.parametrize(("first", "weight"), [(5, 2.953238), (6, 3.592536)])
def test_weight_on_the_first_customers_of_r101(first, weight):
    """Solomon's figures, with means rescaled to 35…49. At α = 0 the objective is w·σ."""
    points = [(35, 35), (41, 49), (35, 17), (55, 45), (55, 20), (15, 30), (25, 30)][: first + 1]
    demands = np.array([10, 7, 13, 19, 26, 3][:first])
    means = 35 + 14 * (demands - demands.min()) / np.ptp(demands)
    result = evaluate(Problem(demand=means, capacity=70, coordinates=points), PLAN, alpha=0)
    assert result.objective / result.imbalance == approx(weight, abs=1e-6)


@pytest.mark.parametrize("rule", RECOURSE_RULES)
@pytest.mark.parametrize("dispersion", [1, 1.5, 4])
def test_closed_form_agrees_with_convolution(dispersion, rule):
    """scipy's probabilities, as tables. Thinning a Poisson table gives a Poisson share."""
    units, means = np.arange(250), np.array(MEANS)
    if dispersion == 1:
        law, plan = Poisson(means), Plan([[1, (3, 0.3), 2], [(3, 0.7)]])
        tables = stats.poisson.pmf(units, means[:, None])
    else:
        law, plan = NegativeBinomial(means, dispersion), Plan([[3, 1, 2]])
        tables = stats.nbinom.pmf(units, means[:, None] / (dispersion - 1), 1 / dispersion)
    for capacity in (1, 7, 25):
        closed, convolved = (
            evaluate(rectangle(demand, capacity=capacity, recourse=rule), plan)
            for demand in (law, Tables(tables))
        )
        for one, other in zip(closed.routes, convolved.routes, strict=True):
            assert np.array(one.visits) == approx(np.array(other.visits), abs=1e-10)
            assert one.confidence == approx(other.confidence, abs=1e-12)


@pytest.mark.parametrize("dispersion", [1, 3])
def test_capacity_of_30000(dispersion):
    """Sums of scipy's probabilities, where a recursion from exp(−λ) would underflow."""

    def law(mean):
        extra = dispersion - 1
        return stats.nbinom(mean / extra, 1 / dispersion) if extra else stats.poisson(mean)

    means, below = [29_900, 150, 29_950], np.arange(30_000)
    demand = NegativeBinomial(means, dispersion) if dispersion > 1 else means
    route = evaluate(rectangle(demand, capacity=30_000), Plan([[1, 2, 3]])).routes[0]
    before = law(29_900).pmf(below)
    assert route.visits[0].type2 == approx(law(29_900).pmf(30_000), rel=1e-8)
    assert route.visits[1].type1 == approx(before @ law(150).sf(30_000 - below), rel=1e-8)
    assert route.visits[1].type2 == approx(before @ law(150).pmf(30_000 - below), rel=1e-8)
    assert route.confidence == approx(law(60_000).cdf(60_000), rel=1e-10)


def test_dispersion_near_1_is_poisson():
    assert evaluate(rectangle(NegativeBinomial(MEANS, 1 + 1e-9)), ROUTE).recourse == approx(
        74.940540, abs=1e-5
    )


@pytest.mark.parametrize("rule", RECOURSE_RULES)
@pytest.mark.parametrize(
    "demand",
    [
        Poisson([10, 0, 0]),
        NegativeBinomial([10, 0, 0], 2),
        Fixed([10, 0, 0]),
        Tables.from_history([[9, 10, 11], [0], [0]]),
    ],
)
def test_no_failure_where_there_is_no_demand(demand, rule):
    """A vehicle that ran exactly empty at the first visit does not fail again at the next."""
    problem = rectangle(demand, recourse=rule)
    for order in ([1, 2, 3], [2, 1, 3]):
        for visit in evaluate(problem, Plan([order])).routes[0].visits:
            assert (visit.type1 + visit.type2 > 1e-14) <= (visit.customer == 1)
            assert min(visit.type1, visit.type2) > -1e-14
    assert evaluate(problem, Plan([[2, 3]])).recourse == 0


def test_type_2_cost_can_be_negative():
    """From 1 to 2 is 50, but 2 + 3 by way of the depot. The vehicle is empty at 1 for sure."""
    distances = [[0, 1, 3], [2, 0, 50], [4, 60, 0]]
    result = evaluate(
        Problem(demand=Fixed([5, 1]), capacity=5, distances=distances), Plan([[1, 2]])
    )
    assert (result.travel, result.recourse, result.cost) == (55, -45, 10)


def test_fixed_shares_that_fill_the_vehicle_exactly():
    """In floating point, 0.1·3 + 9.4 + 0.3 misses 10. It is still a type II failure."""
    for share, whole in product((0.1, 0.3, 0.7), (3, 7, 9)):
        problem = rectangle(Fixed([whole, 10 - whole * share - 0.3, 0.3]))
        last = evaluate(problem, Plan([[(1, share), 2, 3]])).routes[0].visits[-1]
        assert (last.type1, last.type2) == (0, 1)


def test_each_route_is_priced_with_its_own_capacity():
    """6 + 5 overflows a vehicle of 10 at the far corner, and 8 fits one of 20."""
    problem = rectangle(LAWS["fixed"], fleet={10: 1, 20: 1})
    assert evaluate(problem, Plan([Route([1, 2], 10), Route([3], 20)])).recourse == 100
    assert evaluate(problem, Plan([Route([1, 2], 20), Route([3], 10)])).recourse == 0


def test_everything_at_the_depot_costs_nothing():
    problem = Problem(demand=[5], capacity=5, coordinates=[(1, 1), (1, 1)], rules=Rules())
    result = evaluate(problem, Plan([[1]]), alpha=0.5)
    assert (result.cost, result.objective, result.violations) == (0, 0, ())


@pytest.mark.parametrize(
    ("problem", "plan", "alpha", "message"),
    [
        (rectangle(), Plan([[1, 4]]), 1, "visits customer 4, but the problem has 3"),
        (rectangle(fleet={10: 1, 20: 1}), PLAN, 1, "route 1 must state its capacity"),
        (rectangle([1e9, 1, 1]), PLAN, 1, "over 10,000 times its capacity"),
        (rectangle(), [[1, 2, 3]], 1, "must be an sdvrp.Plan"),
        (rectangle(), PLAN, 1.5, "alpha must be a number from 0 to 1"),
        (rectangle(), PLAN, math.nan, "alpha must be"),
    ],
)
def test_what_cannot_be_priced(problem, plan, alpha, message):
    with pytest.raises(InputError, match=message):
        evaluate(problem, plan, alpha=alpha)
