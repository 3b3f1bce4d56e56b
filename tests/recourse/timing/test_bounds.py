"""What the bounds call punctual or late is so, by following each outcome."""

from collections import Counter

import numpy as np
import pytest
from scipy import stats

import sdvrp
from sdvrp.recourse.timing import bounds
from sdvrp.recourse.timing.punctuality import ROOMS
from sdvrp.recourse.timing.timetable import wound_up
from sdvrp.support.compiled import interpreted
from tests.recourse.timing.routes import followed


@pytest.mark.parametrize("dispersion", [1, 1.1, 2, 10])
def test_the_series_brackets_the_true_tail(dispersion):
    tail = interpreted(bounds.edgeworth_tail)
    for mean in np.geomspace(0.01, 3000, 40):
        law = (
            stats.poisson(mean)
            if dispersion == 1
            else stats.nbinom(mean / (dispersion - 1), 1 / dispersion)
        )
        levels = np.unique(np.maximum(mean + np.linspace(-6, 8, 30) * law.std(), 0).astype(int))
        low, high = np.array([tail(level + 0.3, mean, dispersion) for level in levels]).T
        assert (low <= law.sf(levels)).all() and (law.sf(levels) <= high).all()


def random_route(rng, levels):
    """Six stops that fill about one vehicle, with limits near their own times."""
    means = rng.uniform(2, 7, 6)
    law_of = rng.choice(
        [
            sdvrp.Poisson,
            lambda means: sdvrp.NegativeBinomial(means, 2),
            lambda means: sdvrp.Tables.from_history(rng.poisson(means, (9, 6)).T),
        ]
    )
    law = sdvrp.Mixture((1 / len(levels), law_of(level * means)) for level in levels)
    durations = rng.uniform(5, 30, (7, 7)) * rng.choice([1, 1, 3], (7, 7)) * (1 - np.eye(7))
    per_unit = rng.choice([0, 0.5, 2])
    usual = np.cumsum(np.r_[0, durations.diagonal(1) + per_unit * np.r_[0, means[:-1]]])
    opens = (usual + rng.uniform(-30, 30, 7)).clip(0) * (rng.random(7) < 0.3)
    day = sdvrp.WorkingDay(
        durations=durations,
        service_per_unit=per_unit,
        reload_time=rng.choice([0, 20]),
        opens=opens,
        closes=np.where(
            rng.random(7) < 0.3, np.maximum(usual, opens) + rng.uniform(0, 150, 7), np.inf
        )
        + 400 * (np.arange(7) == 0),
        shift=usual[-1] + durations[6, 0] + rng.uniform(0, 200),
        punctuality=rng.choice([0.6, 0.9, 0.98]),
    )
    rules = sdvrp.Rules(recourse=str(rng.choice(["classical", "all-failures"])))
    capacity = int(means.sum() * rng.uniform(0.55, 1.6))
    return sdvrp.Problem(demand=law, capacity=capacity, distances=durations, day=day, rules=rules)


@pytest.mark.parametrize("levels", [(1,), (0.6, 1, 1.3)], ids=["one kind of day", "three"])
def test_no_verdict_is_wrong(levels):
    rng, seen = np.random.default_rng(1), Counter()
    for _ in range(250):
        problem = random_route(rng, levels)
        visits = sdvrp.Route(problem.customers).visits
        clock = wound_up(problem, visits, problem.vehicles[0], ROOMS[0])
        by_bounds = bounds.judge(
            clock, bounds.risks(problem, clock.by_kind, problem.means.sum(), 6), 0
        )
        if by_bounds != bounds.UNSURE:
            seen[by_bounds, followed(problem, rarest=1e-9).is_punctual] += 1
    assert seen[bounds.PUNCTUAL, False] == seen[bounds.LATE, True] == 0
    assert min(seen[bounds.PUNCTUAL, True], seen[bounds.LATE, False]) > 40
