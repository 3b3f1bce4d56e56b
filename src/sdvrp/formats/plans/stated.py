"""Routes as a file states them, matched with a problem: strictly, or as a start for a new table."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.formats.ids import Names, some
from sdvrp.formats.plans.vehicles import stated_route, surviving_route
from sdvrp.formats.text import warn
from sdvrp.model.changes import Start
from sdvrp.model.plan import Plan, Visit
from sdvrp.model.problem import Problem
from sdvrp.support.errors import InputError


class StatedVisit(NamedTuple):
    place: str
    customer: str
    share: float


class StatedRoute(NamedTuple):
    place: str
    label: str
    visits: Sequence[StatedVisit]
    capacity: Any
    """In real quantities, and not yet checked."""
    vehicle: str | None


def as_plan(routes: Sequence[StatedRoute], problem: Problem) -> Plan:
    """Every customer and every vehicle must be the problem's."""
    names = Names(problem.ids)
    return Plan(
        stated_route(
            route.place,
            [Visit(names.customer(place, name), share) for place, name, share in route.visits],
            route.capacity,
            route.vehicle,
            problem,
        )
        for route in routes
        if route.visits
    )


def as_start(source: Path | str, routes: Sequence[StatedRoute], problem: Problem) -> Start:
    """Customers and vehicles may be gone."""
    names, routes = Names(problem.ids), [route for route in routes if route.visits]
    nodes = {visit.customer: names.find(visit.customer) for r in routes for visit in r.visits}
    gone = [name for name, node in nodes.items() if not node]
    if len(gone) == len(nodes):
        listed = f"; it has {some(gone, 3)}" * bool(gone)
        raise InputError(f"{source}: no customer of this plan is in {problem.name}{listed}")
    if 2 * len(gone) > len(nodes):
        warn(
            f"{source}: {len(gone):,} of its {len(nodes):,} customers are not in {problem.name}; "
            "is it the right plan, and are the ids written as before?"
        )
    survivors = (
        surviving_route(
            route.place,
            [Visit(node, share) for _, name, share in route.visits if (node := nodes[name])],
            route.capacity,
            route.vehicle,
            problem,
        )
        for route in routes
    )
    return Start(tuple(survivors), tuple(route.label for route in routes), tuple(gone))
