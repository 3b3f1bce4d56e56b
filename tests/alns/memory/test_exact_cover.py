"""The listing of covers, against trying every subset of the columns."""

import math
from itertools import combinations

import numpy as np
import pytest

import sdvrp
from sdvrp.alns.draft.score import Aim
from sdvrp.alns.memory.exact_cover import Goal, Sums, cover, list_covers
from sdvrp.support.compiled.records import record, records


@pytest.mark.parametrize("seed", range(8))
def test_the_best_cover_by_cost_and_imbalance(seed):
    rng = np.random.default_rng(seed)
    sets = [[c] for c in range(1, 7)]
    sets += [rng.choice(range(1, 7), rng.integers(2, 4), replace=False).tolist() for _ in range(12)]
    work, types = rng.uniform(10, 30, 18), np.r_[[0] * 6, rng.integers(2, size=12)]
    columns = records(Sums, 18)
    columns["cost"] = columns["work"] = work
    columns["squares"], columns["routes"], columns["served"] = work**2, 1, list(map(len, sets))
    problem = sdvrp.Problem(demand=[1] * 6, fleet={5: None, 9: 1}, distances=np.zeros((7, 7)))
    goal = record(Goal, reach=1, objective=math.inf, max_routes=6, effort=1e9)
    customers = np.array([each + [0] * (3 - len(each)) for each in sets])
    vehicles = np.column_stack([types, [-1] * 18])
    list_covers(cover(problem, columns, customers, vehicles, goal), Aim(0.5, 4.0))

    covers = (list(each) for size in range(2, 7) for each in combinations(range(18), size))
    allowed = [
        c
        for c in covers
        if sorted(x for k in c for x in sets[k]) == [*range(1, 7)] and types[c].sum() <= 1
    ]
    assert goal.objective == pytest.approx(
        min(0.5 * work[c].sum() + 4 * work[c].std() for c in allowed)
    )
