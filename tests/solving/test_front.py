from dataclasses import replace

import pytest

import sdvrp
from sdvrp.solving.multistart import seeds_from

PROBLEM = sdvrp.read("R-25")


def test_a_merged_front_is_what_no_run_beats(threads, monkeypatch):
    """Two made-up runs, each with a point that the other beats and one that it does not."""
    plan = sdvrp.solve(PROBLEM, iterations=1)
    runs = dict(zip(seeds_from(1, 2), ([(10, 9), (30, 5)], [(11, 9), (20, 4)]), strict=True))

    def explore(problem, *, seed, **_):
        plans = (replace(plan, cost=cost, imbalance=sigma) for cost, sigma in runs[seed])
        return sdvrp.Front(plans=tuple(plans), seconds=1, iterations=100)

    monkeypatch.setattr("sdvrp.alns.front_search.explore", explore)
    merged = sdvrp.front(PROBLEM, workers=2, executor=threads)
    assert [(each.cost, each.imbalance) for each in merged] == [(10, 9), (20, 4)]
    assert merged.iterations == 200


def test_more_workers_never_give_a_worse_front(threads):
    merged = sdvrp.front(PROBLEM, iterations=300, workers=2, executor=threads)
    for plan in sdvrp.front(PROBLEM, iterations=300):
        assert any(
            other.cost <= plan.cost + 1e-6 and other.imbalance <= plan.imbalance + 1e-6
            for other in merged
        )


def test_an_exact_front_refuses_the_options_of_a_search():
    with pytest.raises(sdvrp.InputError, match="no iterations or workers"):
        sdvrp.front(PROBLEM, exact=True, workers=2)
