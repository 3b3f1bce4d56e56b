"""Plans as rows of numbers, the form in which they leave and enter the kernels.

A row is a visit: its customer, its steps and, if it starts a route, that route's vehicle type.
A mark in its place says that it starts a further trip.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from sdvrp.alns.draft.judging.judge import Judge
from sdvrp.alns.draft.links import NO_SLOT, Route, Visit, Visitor
from sdvrp.alns.draft.plan import Draft
from sdvrp.model import plan as plain
from sdvrp.model.problem import Problem, driven_by, vehicle_of
from sdvrp.recourse.pricing import price_route
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import interpreted, kernel
from sdvrp.support.compiled.records import Records

Rows = NDArray[np.int32]

_SAME_ROUTE, _NEXT_TRIP = -1, -2
_END_MARK = 0  # no customer has this number


def blank_rows(*shape: int) -> Rows:
    return np.zeros((*shape, 3), dtype=np.int32)


@kernel
def write_route(visits: Records[Visit], route: Route, rows: Rows, at: int) -> int:
    """Write a route from row `at`, then a mark of the end, and return the mark's row."""
    index, vehicle = route.first, route.vehicle if route.earlier == NO_SLOT else _NEXT_TRIP
    while index != route.depot:
        rows[at, 0], rows[at, 1], rows[at, 2] = visits[index].customer, visits[index].steps, vehicle
        index, vehicle, at = visits[index].next, _SAME_ROUTE, at + 1
    rows[at, 0] = _END_MARK
    return at


@kernel
def write_plan(plan: Draft, rows: Rows) -> None:
    at = rows[0, 0] = 0
    for first in range(plan.spare_slots(), len(plan.routes)):
        slot = first if plan.routes[first].earlier == NO_SLOT else NO_SLOT
        while slot != NO_SLOT:
            at, slot = (
                write_route(plan.visits, plan.routes[slot], rows, at),
                plan.routes[slot].later,
            )


@kernel
def read_plan(plan: Draft, judge: Judge, rows: Rows) -> None:
    """Replace a plan. Its routes count as barred until `finish` has checked their order."""
    for index in range(len(plan.visits)):
        if plan.visits[index].slot != NO_SLOT:
            plan.unlink(index)
    judge.reprice_changed(plan)
    slot = NO_SLOT
    for at in range(len(rows)):
        customer, steps, vehicle = int(rows[at, 0]), int(rows[at, 1]), int(rows[at, 2])
        if vehicle != _SAME_ROUTE:
            is_further, last = vehicle == _NEXT_TRIP, slot
            slot = plan.open_route(plan.routes[last].vehicle if is_further else vehicle, customer)
            if is_further:
                judge.trips.chain(plan, slot, last)
            plan.routes[slot].is_barred = judge.gate.depends_on_order
        plan.link(Visitor(customer, steps), slot, plan.routes[slot].last)
    judge.reprice_changed(plan)


def start_from(problem: Problem, plan: Draft, judge: Judge, given: plain.Plan) -> bool:
    """Take the routes that are not kept, and say whether they are all. Whoever they lack waits."""
    movable = set(plan.problem.movable.tolist())
    routes = [route for route in given.routes if route.visits[0].customer in movable]
    read_plan(plan, judge, to_rows(problem, plain.Plan(routes)))
    lacking = sorted(movable.difference(*(route.customers for route in routes)))
    plan.waiting.items[: len(lacking)], plan.waiting.used[0] = lacking, len(lacking)
    return not lacking


def count_kept(problem: Problem, kept: Sequence[plain.Route], *plans: Draft) -> None:
    """Kept routes count towards the totals, but have no visits, so no operator comes upon them."""
    for from_end, given in enumerate(kept, 1):
        priced, vehicle = price_route(problem, given), vehicle_of(problem, given)
        for plan in plans:
            route = plan.routes[-from_end]
            route.vehicle, route.load = problem.vehicles.index(vehicle), priced.load
            route.cost, route.work = priced.cost, priced.measure
            interpreted(Draft.add_up)(plan, route, 1)


def routes_of(problem: Problem, plan: Draft) -> list[plain.Route]:
    rows = blank_rows(len(plan.visits))
    write_plan(plan, rows)
    return list(to_routes(problem, rows))


def to_routes(problem: Problem, rows: Rows) -> Iterator[plain.Route]:
    used = rows[: np.argmax(rows[:, 0] == _END_MARK)]
    for route in np.split(used, np.flatnonzero(used[:, 2] >= 0))[1:]:
        visits = [(c, steps / problem.rules.share_steps) for c, steps, _ in route.tolist()]
        trips = np.cumsum(route[:, 2] != _SAME_ROUTE).tolist()
        yield driven_by(problem, problem.vehicles[route[0, 2]], visits, trips)


def to_rows(problem: Problem, plan: plain.Plan) -> Rows:
    vehicles = {vehicle: index for index, vehicle in enumerate(problem.vehicles)}
    rows = [
        (
            customer,
            round(share * problem.rules.share_steps),
            _SAME_ROUTE
            if position
            else _NEXT_TRIP
            if trip
            else vehicles[vehicle_of(problem, route)],
        )
        for route in plan.routes
        for trip, visits in enumerate(route.by_trip)
        for position, (customer, share) in enumerate(visits)
    ]
    return np.array(rows, dtype=np.int32).reshape(-1, 3)


@kernel
def list_served(many: Rows, picked: Integers, customers: Integers, vehicles: Integers) -> None:
    """For each picked route or pair, write its customers, each once, and its vehicle types."""
    for column in range(len(picked)):
        rows, count, routes, at = many[picked[column]], 0, 0, 0
        while rows[at, 0] != _END_MARK:
            if rows[at, 2] != _SAME_ROUTE:
                vehicles[column, routes], routes = rows[at, 2], routes + 1
            is_new = True
            for earlier in range(count * (routes - 1)):
                is_new &= customers[column, earlier] != rows[at, 0]
            customers[column, count] = rows[at, 0] * is_new
            count, at = count + is_new, at + 1
