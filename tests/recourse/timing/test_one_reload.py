"""The short cut for wide demand, against following each outcome of each visit."""

from collections import Counter

import numpy as np
from pytest import approx

import sdvrp
from sdvrp.recourse.timing.punctuality import FINE, ROUGHEST, first_effort, is_punctual
from sdvrp.recourse.timing.timetable import with_day, wound_up
from tests.recourse.timing.routes import chances, followed, in_order


def in_kilograms(seed, size=5):
    """Orders of a few sizes, some of nothing, which often fill the vehicle exactly."""
    rng = np.random.default_rng(seed)

    def orders():
        return sdvrp.Tables.from_history(20 * rng.integers(0, 9, 4) for _ in range(size))

    roads = rng.integers(5, 30, (size + 1, size + 1)).astype(float)
    np.fill_diagonal(roads, 0)
    opens = np.sort(rng.integers(0, 220, size + 1)) * (np.arange(size + 1) > 0)
    day = sdvrp.WorkingDay(
        service_per_unit=0.25,
        reload_time=10,
        opens=opens,
        closes=opens + np.where(np.arange(size + 1), rng.integers(60, 200, size + 1), 900),
        shift=rng.integers(280, 420),
        punctuality=0.75,
        leave=rng.choice(["early", "late"]),
    )
    return sdvrp.Problem(
        demand=sdvrp.Mixture([(0.75, orders()), (0.25, orders())]) if seed % 2 else orders(),
        capacity=int(rng.choice([300, 360, 420])),
        distances=roads,
        day=day,
        rules=sdvrp.Rules(recourse=rng.choice(["classical", "all-failures"]), confidence=0.5),
    )


def test_times_and_chances_match_every_outcome():
    seen = Counter()
    for seed in range(30):
        problem = in_kilograms(seed)
        route, expected = in_order(problem).routes[0], followed(problem)
        times, truth = route.timetable, np.array(expected.on_time)
        assert (times.start, times.duration) == approx(
            (expected.start, expected.duration), abs=0.01
        )
        assert [visit.arrival for visit in times.visits] == approx(expected.arrivals, abs=0.01)
        assert (truth - 0.002 <= chances(times)).all() and (chances(times) <= truth + 1e-9).all()
        clock = wound_up(problem, sdvrp.Route(problem.customers).visits, problem.vehicles[0], 3000)
        if first_effort(clock, FINE) == ROUGHEST:
            is_punctual(clock)
            is_taken = clock.heads["width"][:, 0].any()
            seen[is_taken, times.waiting > 1 and route.failure_probability > 0.05] += 1
    assert seen[True, True] >= 5 and seen[False, True] >= 2, seen


def test_a_chance_that_ties_with_the_punctuality_keeps_it():
    """Without a shift the start is fixed, so the least chance is the most that a route can keep."""
    ties = 0
    for seed in range(30):
        problem = with_day(in_kilograms(seed), shift=np.inf, leave="early")
        least, visits = min(followed(problem).on_time), sdvrp.Route(problem.customers).visits
        for extra in (0, 1e-7) if 0.01 < least < 0.999 else ():
            asked = with_day(problem, punctuality=least + extra)
            assert is_punctual(wound_up(asked, visits, problem.vehicles[0], 3000)) == (not extra)
            ties += 1
    assert ties >= 20
