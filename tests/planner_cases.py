"""A planner's case, too large for the search to check each route exactly."""

import numpy as np

import sdvrp


def planner_case(size=40, seed=0, *, levels=(0.85, 1.15), rules=None, **day):
    rng = np.random.default_rng(seed)
    means, opens = rng.uniform(3, 10, size), np.append(300, 60 * rng.integers(6, 11, size))
    kinds = [
        sdvrp.Tables.from_history(rng.poisson(level * mean, 30) for mean in means)
        for level in levels
    ]
    places = np.vstack([[25, 25], rng.uniform(0, 50, (size, 2))])
    hours = {
        "speed": 45,
        "opens": opens,
        "closes": np.append(1200, opens[1:] + 240),
        "shift": 420,
        "service": 10,
        "service_per_unit": 1,
        "reload_time": 20,
    }
    return sdvrp.Problem(
        demand=sdvrp.Mixture([(1 / len(kinds), kind) for kind in kinds]),
        capacity=60,
        coordinates=places,
        day=sdvrp.WorkingDay(**hours | day),
        rules=sdvrp.Rules(**{"recourse": "all-failures"} | (rules or {})),
    )
