"""Drives the trucks through random or recorded days.

The driving shares no formula with the evaluator, which it checks.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sdvrp.arrays import Floats
from sdvrp.checks import whole_number
from sdvrp.demand import Tables
from sdvrp.errors import InputError
from sdvrp.plan import Plan, Route
from sdvrp.problem import Problem
from sdvrp.recourse.evaluator import with_capacities
from sdvrp.recourse.orders import Orders, RandomOrders, RecordedOrders
from sdvrp.recourse.pricing import price_route
from sdvrp.result import Replay, Result, Simulation
from sdvrp.rules import RecourseRule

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

    With `replay`, drive it through the recorded days of the problem's history. The result's
    `model` then holds the same figures for independent customers.
    """
    days = whole_number("days", days, 2, MAX_DAYS)
    rng = np.random.default_rng(whole_number("seed", seed))
    routes = with_capacities(problem, plan).routes
    batch = _DEMANDS_AT_A_TIME // problem.size
    batches = (
        RandomOrders(problem, min(batch, days - done), rng) for done in range(0, days, batch)
    )
    return _replay(problem, routes, batches) if replay else _simulation(problem, routes, batches)


def _replay(problem: Problem, routes: Sequence[Route], random_days: Iterable[Orders]) -> Replay:
    law = problem.demand
    if not isinstance(law, Tables):
        raise InputError("--replay drives the days of a history, so it needs --history")
    if law.days is None:
        raise InputError(
            "--replay needs to know which orders fell on one day; "
            "give the history dates, or equally many orders for each customer"
        )
    visits = [visit for route in routes for visit in route.visits]
    return Replay(
        **vars(_simulation(problem, routes, [RecordedOrders(law.days, law.means)])),
        model=_with_exact_means(problem, routes, _simulation(problem, routes, random_days)),
        day_names=law.day_names,
        missing_records=int(np.isnan(law.days).sum()),
        split_customers=len({visit.customer for visit in visits if visit.share < 1}),
    )


def _with_exact_means(problem: Problem, routes: Sequence[Route], days: Simulation) -> Simulation:
    if math.isinf(days.mean):
        return days
    every_failure = problem.with_rules(recourse="all-failures")
    priced = [price_route(every_failure, route) for route in routes]
    reloads = [visit.type1 for route in priced for visit in route.visits]
    reloads += [visit.type2 for route in priced for visit in route.visits[:-1]]
    return replace(
        days,
        mean=math.fsum(route.cost for route in priced),
        standard_error=0.0,
        mean_under_rule=math.fsum(price_route(problem, route).cost for route in routes),
        reloads=math.fsum(reloads),
    )


def _simulation(problem: Problem, routes: Sequence[Route], batches: Iterable[Orders]) -> Simulation:
    parts, under_rule, reloads = [], 0.0, 0.0
    for orders in batches:
        parts.append(np.zeros(orders.days))
        for route in routes:
            demands = [orders.met_by(visit) for visit in route.visits]
            trip = _drive(problem, route, demands, "all-failures")
            parts[-1] += trip.distance
            reloads += trip.reloads.sum()
            under_rule += _drive(problem, route, demands, problem.rules.recourse).distance.sum()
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
    )


class _Trip(NamedTuple):
    """What one vehicle does on each day."""

    distance: Floats
    reloads: Floats


def _drive(problem: Problem, route: Route, demands: list[Floats], rule: RecourseRule) -> _Trip:
    distance, full = problem.distances, float(route.capacity or 0)
    stops, crumb = (*route.customers, 0), 1e-12 * full
    driven = np.full(len(demands[0]), distance[0, stops[0]])
    on_board, returns = np.full(len(driven), full), np.zeros(len(driven))
    counted = np.ones(len(driven), dtype=bool)
    for here, onward, demand in zip(stops, stops[1:], demands, strict=False):
        reloads = np.maximum(np.ceil((demand - on_board - crumb) / full), 0)
        on_board += reloads * full - demand
        empty = (on_board <= crumb) & (rule != "classical")
        on_board[empty] = full
        if rule == "first-failure":
            reloads, empty = counted * np.minimum(reloads, 1), counted & empty & (reloads == 0)
            counted &= (reloads == 0) & ~empty
        driven += reloads * (distance[here, 0] + distance[0, here])
        leg = distance[here, onward]  # a plan with a missing road cannot be driven, on any day
        driven += np.where(empty & (leg < math.inf), distance[here, 0] + distance[0, onward], leg)
        returns += reloads + (empty & (onward != 0))
    return _Trip(driven, returns)
