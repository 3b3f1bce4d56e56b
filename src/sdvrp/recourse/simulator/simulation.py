"""Drives a plan through random or recorded days, and sums them up."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from sdvrp.model.fleet import Vehicle, route_cost
from sdvrp.model.plan import Plan, Route
from sdvrp.model.problem import Problem, vehicle_of
from sdvrp.model.result import Replay, Result, SimulatedRoute, SimulatedVisit, Simulation, Timetable
from sdvrp.recourse.evaluator import with_capacities
from sdvrp.recourse.pricing import price_route
from sdvrp.recourse.simulator.driving import Mileage, clock_in, drive
from sdvrp.recourse.simulator.orders import Orders, RecordedOrders, random_orders
from sdvrp.support.arrays import Floats
from sdvrp.support.checks import whole_number
from sdvrp.support.errors import InputError

MAX_DAYS = 100_000_000
_DEMANDS_AT_A_TIME = 2_000_000


def simulate(
    problem: Problem,
    plan: Plan | Result,
    *,
    days: int = 10_000,
    seed: int = 1,
    replay: bool = False,
) -> Simulation:
    """Drive a plan through `days` random days, and report what they cost.

    With a working day, the result's `routes` tell how often each was on time.

    With `replay`, drive it through the recorded days of the problem's history. The result's
    `model` then holds the same figures under the problem's own law.
    """
    days = whole_number("days", days, 2, MAX_DAYS)
    rng = np.random.default_rng(whole_number("seed", seed))
    routes = with_capacities(problem, plan).routes
    batch = _DEMANDS_AT_A_TIME // problem.size
    batches = (
        random_orders(problem.demand, min(batch, days - done), rng)
        for done in range(0, days, batch)
    )
    timetables = _timetables(problem, plan, routes)
    return (_replay if replay else _simulation)(problem, routes, timetables, batches)


def _timetables(problem: Problem, plan: Plan | Result, routes: Sequence[Route]) -> list[Timetable]:
    """The evaluator's, of which the clock takes only the start. Empty if a road is missing."""
    if problem.day is None:
        return []
    if isinstance(plan, Result) and plan.problem is problem:
        priced = plan.routes
    else:
        priced = tuple(price_route(problem, route) for route in routes)
    found = [route.timetable for route in priced if route.timetable]
    return found if len(found) == len(routes) else []


def _replay(
    problem: Problem,
    routes: Sequence[Route],
    timetables: Sequence[Timetable],
    random_days: Iterable[Orders],
) -> Replay:
    law = problem.demand
    if law.days is None and law.sums_by_mean:
        raise InputError("--replay drives the days of a history, so it needs --history")
    if law.days is None:
        raise InputError(
            "--replay needs to know which orders fell on one day; "
            "give the history dates, or equally many orders for each customer"
        )
    visits = [visit for route in routes for visit in route.visits]
    recorded = _simulation(problem, routes, timetables, [RecordedOrders(law.days, law.means)])
    model = _with_exact_means(problem, routes, _simulation(problem, routes, [], random_days))
    return Replay(
        **vars(recorded),
        model=replace(model, routes=tuple(map(_as_expected, recorded.routes))),
        day_names=law.day_names,
        missing_records=int(np.isnan(law.days).sum()),
        split_customers=len({visit.customer for visit in visits if visit.share < 1}),
    )


def _with_exact_means(problem: Problem, routes: Sequence[Route], days: Simulation) -> Simulation:
    if math.isinf(days.mean):
        return days
    every_failure = problem.with_rules(recourse="all-failures")
    priced = [price_route(every_failure, route) for route in routes]
    return replace(
        days,
        mean=math.fsum(route.cost for route in priced),
        standard_error=0.0,
        mean_under_rule=math.fsum(price_route(problem, route).cost for route in routes),
        reloads=math.fsum(each for route in priced for each in route.reloads),
    )


def _as_expected(route: SimulatedRoute) -> SimulatedRoute:
    model = route.model
    visits = tuple(
        SimulatedVisit(visit.name, expected.arrival, expected.on_time)
        for visit, expected in zip(route.visits, model.visits, strict=True)
    )
    return route._replace(duration=model.duration, on_time=model.on_time, visits=visits)


def _simulation(
    problem: Problem,
    routes: Sequence[Route],
    timetables: Sequence[Timetable],
    batches: Iterable[Orders],
) -> Simulation:
    parts, under_rule, reloads = [], 0.0, 0.0
    vehicles = [vehicle_of(problem, route) for route in routes]
    clocked = [np.zeros((len(times.visits) + 1, 2)) for times in timetables]
    for orders in batches:
        parts.append(np.zeros(orders.days))
        for index, (route, vehicle) in enumerate(zip(routes, vehicles, strict=True)):
            demands = [orders.met_by(visit) for visit in route.visits]
            driven = drive(problem, route, demands, "all-failures")
            parts[-1] += _bill(vehicle, driven)
            reloads += driven.reloads.sum()
            counted = drive(problem, route, demands, problem.rules.recourse)
            under_rule += _bill(vehicle, counted).sum()
            if timetables:
                clocked[index] += clock_in(problem, route, demands, timetables[index].start)
    costs = np.concatenate(parts)
    costs.flags.writeable = False
    days, is_finite = len(costs), np.isfinite(costs).all()
    deviation = float(costs.std(ddof=1)) if is_finite and days > 1 else math.nan
    return Simulation(
        days=days,
        mean=float(costs.mean()),
        standard_error=deviation / math.sqrt(days),
        standard_deviation=deviation,
        percentile_95=float(np.percentile(costs, 95)) if is_finite else math.inf,
        mean_under_rule=float(under_rule / days),
        costs=costs,
        reloads=float(reloads / days),
        routes=tuple(
            _timed_route(problem, route, times, sums / days)
            for route, times, sums in zip(routes, timetables, clocked, strict=False)
        ),
    )


def _bill(vehicle: Vehicle, driven: Mileage) -> Floats:
    if np.isinf(driven.distance[0]):  # a missing road is not free at a rate of 0
        return driven.distance
    return route_cost(vehicle.fixed_cost, vehicle.rate, driven.distance)


def _timed_route(problem: Problem, route: Route, model: Timetable, means: Floats) -> SimulatedRoute:
    *calls, (end, on_time) = means.tolist()
    visits = tuple(
        SimulatedVisit(problem.ids[customer], *call)
        for customer, call in zip(route.customers, calls, strict=True)
    )
    return SimulatedRoute(model.start, end - model.start, on_time, visits, model)
