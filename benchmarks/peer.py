"""PyVRP, the strongest open solver for deterministic routing, as planners use it today."""

import time
import warnings

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import sdvrp
from sdvrp.recourse.limits import load_limit
from sdvrp.recourse.pricing import price_route


def solve_on_means(problem, planning_capacity, seconds, seed):
    """Lists of customers, from PyVRP with each demand at its mean. Setting up counts as time."""
    started = time.perf_counter()
    # PyVRP takes whole numbers. Scaling both alike keeps its penalties in their usual range.
    is_whole = not (problem.distances % 1).any() and not (problem.means % 1).any()
    scale = 1 if is_whole else 1000
    distances = np.rint(problem.distances * scale).astype(np.int64)
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in problem.coordinates],
        clients=[
            pyvrp.Client(node, delivery=[int(np.ceil(problem.means[node] * scale))])
            for node in problem.customers
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(problem.size, capacity=[int(planning_capacity * scale)])],
        distance_matrices=[distances],
        duration_matrices=[np.zeros_like(distances)],
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        stop = MaxRuntime(max(seconds - (time.perf_counter() - started), 0.01))
        best = pyvrp.solve(data, stop, seed=seed, collect_stats=False).best
    return [[stop.idx + 1 for stop in route if stop.is_client()] for route in best.routes()]


def priced(problem, routes):
    """Each route in its better direction, priced by our evaluator."""
    plan = sdvrp.Plan(
        min(sdvrp.Route(r), sdvrp.Route(r[::-1]), key=lambda way: price_route(problem, way).cost)
        for r in routes
    )
    return sdvrp.evaluate(problem, plan)


def planning_capacities(problem):
    """From a cautious load up to the most that the chance constraint allows."""
    limit = load_limit(problem, problem.capacity)
    capacities = [0.9 * problem.capacity, problem.capacity, 0.95 * limit, limit]
    return [max(capacity, problem.means.max()) for capacity in capacities]
