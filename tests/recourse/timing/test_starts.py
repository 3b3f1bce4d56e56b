"""Leaving late, in the evaluator, the simulator and the solvers."""

import logging
import math

import numpy as np
import pytest
from pytest import approx

import sdvrp
from sdvrp.recourse.timing.timetable import with_day
from tests import brute_force
from tests.random_problems import LAWS, random_problem
from tests.recourse.timing.routes import assert_alike, followed, in_order

INF = math.inf


def late_door(leave=None, **rules):
    """1 closes at 9:20, so 8:40 is the latest start. 2 is 15 minutes on, and opens at 10:00."""
    day = sdvrp.WorkingDay(opens=[300, 360, 600], closes=[INF, 560, INF], service=5, leave=leave)
    return sdvrp.Problem(
        demand=sdvrp.Fixed([1, 1]),
        capacity=9,
        distances=[[0, 40, 45], [40, 0, 15], [50, 15, 0]],
        day=day,
        rules=sdvrp.Rules(**rules),
    )


@pytest.mark.parametrize(
    ("leave", "balance", "start"),
    [
        (None, "length", 320),
        ("late", "length", 520),
        (None, "duration", 520),
        ("early", "duration", 320),
    ],
)
def test_late_is_the_default_only_where_hours_are_balanced(leave, balance, start):
    problem = late_door(leave).with_rules(balance=balance)
    result = in_order(problem)
    times, simulated = result.routes[0].timetable, sdvrp.simulate(problem, result).routes[0]
    assert (times.start, times.duration) == (simulated.start, simulated.duration)
    assert (times.start, times.duration, result.cost) == (start, 655 - start, 105)


def test_an_unknown_way_to_leave_is_refused():
    with pytest.raises(sdvrp.InputError, match=r"leave must be .*early.*late"):
        sdvrp.WorkingDay(leave="soon")


@pytest.mark.parametrize(("opens", "start"), [(100, 80), (100.4, 80.4)])
def test_it_leaves_no_later_than_helps(opens, start):
    day = sdvrp.WorkingDay(opens=[0, 0, opens], leave="late")
    places = [(0, 0), (10, 0), (20, 0)]
    problem = sdvrp.Problem(demand=sdvrp.Fixed([1, 1]), capacity=9, coordinates=places, day=day)
    assert in_order(problem).routes[0].timetable.start == approx(start)


def test_it_does_not_put_off_the_start_for_days_that_hardly_occur():
    """On a day with no order it would wait unless it left at 280, but orders are about 60."""
    day = sdvrp.WorkingDay(opens=[0, 0, 300], service_per_unit=2, leave="late")
    places = [(0, 0), (10, 0), (20, 0)]
    problem = sdvrp.Problem(demand=[60, 1], capacity=200, coordinates=places, day=day)
    times = in_order(problem).routes[0].timetable
    assert_alike(times, followed(problem))
    assert times.start < 210 and 0 < times.waiting <= 0.01


def test_a_note_names_it_where_it_saves_half_an_hour(caplog):
    with caplog.at_level(logging.INFO, "sdvrp"):
        for leave in ("early", "late"):
            sdvrp.solve(late_door(leave, max_vehicles=1), iterations=20)
    assert caplog.messages == ["route 1 waits 3h40; --leave late would shorten it by 3h20"]


def test_waiting_at_a_closed_door_evens_out_no_hours():
    """By 1 to 2 takes 60 minutes and, from an early start, waits 140. To 3 and back takes 200."""
    places, opens = [(0, 0), (20, 0), (30, 0), (-100, 0)], [0, 0, 170, 0]
    for leave, imbalance in (("early", 0), (None, 70)):
        problem = sdvrp.Problem(
            demand=sdvrp.Fixed([1, 1, 1]),
            capacity=9,
            coordinates=places,
            day=sdvrp.WorkingDay(opens=opens, leave=leave),
            rules=sdvrp.Rules(balance="duration"),
        )
        assert sdvrp.evaluate(problem, sdvrp.Plan([[1, 2], [3]])).imbalance == approx(imbalance)


@pytest.mark.parametrize("seed", range(16))
def test_the_solvers_balance_the_hours_of_late_starts(seed):
    rng = np.random.default_rng(seed)
    drawn = random_problem(seed, size=4, law=LAWS[seed % 4], matrix="euclidean", share_steps=1)
    opens = rng.permutation([0, 200, 400, 600]) + rng.integers(60, 120, 4)
    day = sdvrp.WorkingDay(
        service_per_unit=seed % 3,
        opens=[0, *opens],
        closes=[INF, *opens + rng.integers(60, 400, 4)],
        punctuality=0.7,
    )
    problem = sdvrp.Problem(
        demand=drawn.demand,
        capacity=3 * drawn.capacity,
        distances=drawn.distances,
        day=day,
        rules=sdvrp.Rules(balance="duration", share_steps=1, min_vehicles=2, max_vehicles=2),
    )
    best = brute_force.optimum(problem, 0.3)
    early = brute_force.optimum(with_day(problem, leave="early"), 0.3)
    assert best.objective != approx(early.objective)
    proof, found = sdvrp.exact(problem, alpha=0.3), sdvrp.solve(problem, alpha=0.3, iterations=1500)
    assert proof.status == "optimal"
    assert (proof.objective, found.objective) == approx((best.objective, best.objective))
    assert found.history[-1].best_imbalance == approx(found.imbalance, abs=1e-3)
