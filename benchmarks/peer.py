"""PyVRP, the strongest open solver for deterministic routing, as planners use it today."""

import math
import time
import warnings
from itertools import chain

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

import sdvrp
from sdvrp.model.limits import has_trips, limits_of, load_amounts, who_may_serve
from sdvrp.model.problem import depot_of, driven_by, vehicle_of
from sdvrp.recourse.limits import load_limit
from sdvrp.recourse.pricing import price_route

_NEVER = 2**40
_BARRED = 2**30  # longer than any plan. At 2**44, PyVRP's local search did not end on PR02


def solve_on_means(problem, seconds, seed, *, fill=None, margin=1.0):
    """PyVRP's plan with each demand at its mean. Setting up counts as time.

    `fill(capacity)` is the load that it may plan, and `margin` stretches every time.
    """
    started = time.perf_counter()
    data = _data(problem, fill or (lambda capacity: capacity), margin)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        stop = MaxRuntime(max(seconds - (time.perf_counter() - started), 0.01))
        best = pyvrp.solve(data, stop, seed=seed, collect_stats=False).best
    return sdvrp.Plan(
        driven_by(
            problem,
            problem.vehicles[route.vehicle_type()],
            [stop.idx + 1 for stop in route if stop.is_client()],
            [stop.trip + 1 for stop in route if stop.is_client()],
        )
        for route in best.routes()
    )


def _data(problem, fill, margin):
    # PyVRP takes whole numbers. Scaling all alike keeps its penalties in their usual range.
    is_whole = not (problem.distances % 1).any() and not (problem.means % 1).any()
    scale = 1 if is_whole and not problem.day else 1000
    money = 10 if any(vehicle.rate % 1 for vehicle in problem.vehicles) else 1
    distances = np.rint(problem.distances * scale).astype(np.int64)
    durations, hours, shift = _times(problem, scale, margin)
    loads = np.ceil(np.column_stack([problem.means, load_amounts(problem)]) * scale).astype(int)
    # PyVRP bars a customer by giving the vehicle a profile in which no road leads there.
    barred, profiles = np.unique(~who_may_serve(problem), axis=0, return_inverse=True)
    closed = [(nodes[:, None] | nodes) & ~np.eye(len(nodes), dtype=bool) for nodes in barred]
    durations = np.zeros_like(distances) if durations is None else durations

    def limits(vehicle):
        _, distance, further, trips = limits_of(problem, vehicle)
        home = problem.depots.index(depot_of(problem, vehicle))
        depots = {"start_depot": home, "end_depot": home}
        depots |= {"reload_depots": [home], "max_reloads": trips - 1} if trips > 1 else {}
        window = {name: time for name, time in hours[problem.depots[home]].items() if "tw" in name}
        rooms = [int(min(each * scale, _NEVER)) for each in (fill(vehicle.capacity), *further)]
        longest = {"max_distance": int(distance * scale)} if distance < math.inf else {}
        return {"capacity": rooms} | longest | depots | window

    places = [(0, 0)] * len(distances) if problem.coordinates is None else problem.coordinates
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in places],
        clients=[
            pyvrp.Client(node, delivery=loads[node].tolist(), **hours[node])
            for node in problem.customers
        ],
        depots=[pyvrp.Depot(node) for node in problem.depots],
        vehicle_types=[
            pyvrp.VehicleType(
                vehicle.count or problem.size,
                fixed_cost=round(vehicle.fixed_cost * money * scale),
                unit_distance_cost=round(vehicle.rate * money),
                profile=profile,
                **limits(vehicle),
                **shift,
            )
            for vehicle, profile in zip(problem.vehicles, profiles.tolist(), strict=True)
        ],
        distance_matrices=[np.where(roads, _BARRED, distances) for roads in closed],
        duration_matrices=[np.where(roads, _BARRED, durations) for roads in closed],
    )


def _times(problem, scale, margin):
    """The driving times, each node's hours and a vehicle's, rounded to the safe side."""
    day = problem.day
    if day is None:
        return None, [{}] * len(problem.ids), {}

    def length(minutes):
        return np.ceil(np.round(minutes * margin * scale, 6)).astype(np.int64)

    def moment(minutes):
        return int(min(minutes * scale, _NEVER))

    serving = length(day.service + day.service_per_unit * problem.unit * problem.means)
    hours = [
        {"tw_early": moment(opens), "tw_late": moment(closes), "service_duration": int(service)}
        for opens, closes, service in zip(day.opens, day.closes, serving, strict=True)
    ]
    assert not (day.reload_time and has_trips(problem)), "PyVRP would also load before trip 1"
    return length(day.durations), hours, {"shift_duration": moment(day.shift)}


def priced(problem, plan):
    """By our evaluator, with each trip in its better direction: the punctual, or the cheaper."""

    def rank(route):
        figures = price_route(problem, route)
        times = figures.timetable
        chances = [times.on_time, *(visit.on_time for visit in times.visits)] if times else [1]
        return problem.day is not None and min(chances) < problem.day.punctuality, figures.cost

    def best_way(route):
        for turned in range(len(route.by_trip)):
            trips = [trip[:: -1 if n == turned else 1] for n, trip in enumerate(route.by_trip)]
            other = driven_by(problem, vehicle_of(problem, route), chain(*trips), route.trips)
            route = min(route, other, key=rank)
        return route

    return sdvrp.evaluate(problem, sdvrp.Plan(map(best_way, plan.routes)))


def planning_loads(problem):
    """Ways to fill a vehicle, from cautious up to the most that the chance constraint allows."""
    least = problem.means.max() * (len(problem.vehicles) == 1)
    return [
        lambda capacity: max(0.9 * capacity, least),
        lambda capacity: max(capacity, least),
        lambda capacity: max(0.95 * load_limit(problem, capacity), least),
        lambda capacity: max(load_limit(problem, capacity), least),
    ]


def cheapest(problem, plans):
    """The least cost of those that keep our rules, or None."""
    results = (priced(problem, plan) for plan in plans)
    return min((result.cost for result in results if not result.violations), default=None)
