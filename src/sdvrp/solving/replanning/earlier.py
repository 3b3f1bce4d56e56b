"""The forms in which `solve` takes a starting plan, and the routes to keep."""

import os
from collections.abc import Iterable
from contextlib import suppress

from sdvrp.formats.files import PathLike
from sdvrp.formats.plans.opening import read_start
from sdvrp.formats.plans.stated import StatedRoute, StatedVisit, as_start
from sdvrp.formats.units import real_capacity
from sdvrp.model.changes import Start
from sdvrp.model.plan import Plan, Route
from sdvrp.model.problem import Problem, driven_by, vehicle_of
from sdvrp.model.result import Result
from sdvrp.support.checks import whole_number
from sdvrp.support.errors import InputError

Earlier = Plan | Result | PathLike | Start
Labels = Iterable[int | str]


def start_of(problem: Problem, earlier: Earlier) -> Start:
    """A file and a result go by their ids, and a plain plan by the problem's own nodes."""
    if isinstance(earlier, Start):
        return earlier
    if isinstance(earlier, str | os.PathLike):
        return read_start(earlier, problem)
    if isinstance(earlier, Result):
        then = earlier.problem
        is_renamed = then.size == problem.size and set(then.ids[1 : 1 + then.size]).isdisjoint(
            problem.ids
        )
        if is_renamed or not earlier.routes:
            return start_of(problem, earlier.plan)
        return as_start("the starting plan", _stated_routes(earlier), problem)
    if not isinstance(earlier, Plan):
        kind = type(earlier).__name__
        raise InputError(
            f"start must be an sdvrp.Plan, a result or a saved plan's path, not {kind}"
        )
    if (last := max((max(route.customers) for route in earlier.routes), default=0)) > problem.size:
        raise InputError(
            f"the starting plan visits customer {last}, but the problem has {problem.size}; "
            "a plan for another table must come as a result or a file, which hold the ids"
        )
    return Start.of([_on_its_vehicle(problem, route) for route in earlier.routes])


def _stated_routes(result: Result) -> list[StatedRoute]:
    then = result.problem
    return [
        StatedRoute(
            f"route {number}",
            str(number),
            [
                StatedVisit("", then.ids[visit.customer], visit.share, trip)
                for trip, visits in enumerate(route.by_trip)
                for visit in visits
            ],
            real_capacity(then, route.capacity),
            route.vehicle,
            then.ids[route.depot],
        )
        for number, route in enumerate(result.routes, 1)
    ]


def _on_its_vehicle(problem: Problem, route: Route) -> Route:
    with suppress(InputError):
        if (vehicle := vehicle_of(problem, route)) in problem.vehicles:
            return driven_by(problem, vehicle, route.visits, route.trips)
    return Route(route.visits, trips=route.trips)


def labels_of(keep: Labels | None) -> list[int | str]:
    keep = () if keep is None else keep
    labels = [keep] if isinstance(keep, str) or not isinstance(keep, Iterable) else list(keep)
    return [
        each if isinstance(each, str) else whole_number("a route to keep", each, 1)
        for each in labels
    ]
