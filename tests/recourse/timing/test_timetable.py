"""The timetable against the model's worked values, and against following each outcome."""

import math
from itertools import permutations

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.recourse.timing import timetable as timing
from tests import random_problems
from tests.recourse.timing.routes import assert_alike, followed

INF = math.inf
PLACES = [(0, 0), (30, 0), (30, 40), (0, 40)]
WINDOWS = {"opens": [0, 60, 130, 0], "closes": [INF, 90, 180, 290]}
LATE_WINDOWS = {"opens": [0, 480, 780, 0], "closes": [INF, 720, 840, INF]}


def rectangle(recourse="first-failure", share_steps=10, **day):
    return sdvrp.Problem(
        demand=[6, 5, 8],
        capacity=10,
        coordinates=PLACES,
        rules=sdvrp.Rules(recourse=recourse, share_steps=share_steps),
        day=sdvrp.WorkingDay(**{"service": 10, "reload_time": 15} | day),
    )


@pytest.mark.parametrize(
    ("day", "start", "arrivals", "visits_on_time", "duration", "on_time"),
    [
        ({"shift": 280}, 0, [30, 85.468553, 187.777685], [1, 1, 1], 266.106155, 0.508875),
        (
            {"shift": 310, "service_per_unit": 2},
            0,
            [30, 97.468553, 209.777685],
            [1, 1, 1],
            296.106155,
            0.521591,
        ),
        (
            {"shift": 320, "service_per_unit": 2, **WINDOWS},
            30,
            [60, 127.468553, 247.932355],
            [1, 0.916076, 0.541986],
            304.260825,
            0.581712,
        ),
        (
            {"shift": 320, "service_per_unit": 2, "recourse": "classical", **WINDOWS},
            30,
            [60, 125.196678, 241.099815],
            [1, 0.957379, 0.509803],
            308.992298,
            0.565979,
        ),
        (
            {"shift": 420, "service_per_unit": 2, **LATE_WINDOWS},
            591,
            [621, 688.468553, 892.309610],
            [1, 0.999995, 1],
            387.638080,
            0.924254,
        ),
        (
            {"shift": 420, "service_per_unit": 2, "leave": "late", **LATE_WINDOWS},
            655,
            [685, 752.468553, 895.834254],
            [1, 0.999491, 1],
            327.162725,
            0.951237,
        ),
    ],
)
def test_the_worked_values(day, start, arrivals, visits_on_time, duration, on_time):
    """They stand in docs/working-day.md."""
    result = sdvrp.evaluate(rectangle(**day), sdvrp.Plan([[1, 2, (3, 0.5)], [(3, 0.5)]]))
    times = result.routes[0].timetable
    assert times.start == approx(start, abs=1e-9)
    assert [visit.arrival for visit in times.visits] == approx(arrivals, abs=2e-6)
    assert [visit.on_time for visit in times.visits] == approx(visits_on_time, abs=1e-6)
    assert (times.duration, times.on_time) == approx((duration, on_time), abs=1e-6)
    assert times.driving + times.waiting + times.service + times.reloading == approx(duration)
    assert any("Route 1 ends on time" in line for line in result.violations) == (on_time < 0.9)


def with_random_day(seed, size=3):
    rng = np.random.default_rng(seed)
    drawn = random_problems.random_problem(seed, size=size, matrix="asymmetric")
    opens = np.round(rng.uniform(0, 400, size + 1) * (rng.random(size + 1) < 0.6)) * (
        np.arange(size + 1) > 0
    )
    day = sdvrp.WorkingDay(
        service=rng.integers(0, 20, size + 1),
        service_per_unit=rng.choice([0, 0, 1.5, 4]),
        reload_time=rng.choice([0, 15]),
        opens=opens,
        closes=np.where(rng.random(size + 1) < 0.5, opens + rng.uniform(150, 700, size + 1), INF),
        shift=rng.choice([INF, *rng.uniform(250, 700, 3)]),
        punctuality=rng.choice([0.5, 0.8, 0.9, 1]),
    )
    return sdvrp.Problem(
        demand=drawn.demand,
        capacity=drawn.capacity,
        distances=drawn.distances,
        rules=drawn.rules,
        day=day,
    )


@pytest.mark.parametrize("leave", ["early", "late"])
@pytest.mark.parametrize("seed", range(60))
def test_against_following_each_outcome(seed, leave):
    problem = timing.with_day(with_random_day(seed), leave=leave)
    visits = sdvrp.Route([2, (1, 0.5), 3]).visits
    assert_alike(timing.timetable(problem, visits, problem.vehicles[-1]), followed(problem, visits))


@pytest.mark.parametrize("seed", [0, 21, 24, 37, 42])
def test_padding_compares_only_punctual_orders(seed):
    """On these seeds some orders are punctual, and the cheapest is not."""
    problem = with_random_day(seed, size=4)
    results = [
        sdvrp.evaluate(problem, sdvrp.Plan([order])) for order in permutations(problem.customers)
    ]
    punctual = [
        each.cost for each in results if followed(problem, each.plan.routes[0].visits).is_punctual
    ]
    assert min(punctual) > min(each.cost for each in results)
    for each in results:
        assert each.padding == approx(max(each.cost - min(punctual), 0), abs=1e-6)


def test_a_customer_out_of_reach_is_named():
    """Alone, customer 2 takes 110 minutes unless more than 10 of a Poisson(5) are ordered."""
    with pytest.raises(
        sdvrp.InfeasibleError, match=r"customer 2 .* 0\.986.*--shift.*--punctuality 0\.98"
    ):
        require_possible(
            rectangle(
                share_steps=1, shift=200, punctuality=0.99, service=[0, 0, 10, 0], reload_time=0
            )
        )


def test_a_short_cut_leaves_hope():
    distances = [[0, 10, 90], [10, 0, 10], [10, 10, 0]]
    day = sdvrp.WorkingDay(closes=[INF, INF, 30])
    problem = sdvrp.Problem(demand=sdvrp.Fixed([1, 1]), capacity=9, distances=distances, day=day)
    with pytest.warns(sdvrp.SdvrpWarning, match="customer 2 .* by way of other customers"):
        require_possible(problem)
