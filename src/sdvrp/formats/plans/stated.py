"""Routes as a file states them, matched with a problem: strictly, or as a start for a new table."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.formats.ids import Names, some
from sdvrp.formats.plans.vehicles import stated_route, surviving_route
from sdvrp.formats.text import quoted, warn
from sdvrp.model.changes import Start
from sdvrp.model.plan import Plan, Route, Visit
from sdvrp.model.problem import Problem
from sdvrp.support.errors import InputError


class StatedVisit(NamedTuple):
    place: str
    customer: str
    share: float
    trip: float = 1


class StatedRoute(NamedTuple):
    place: str
    label: str
    visits: Sequence[StatedVisit]
    capacity: Any
    """In real quantities, and not yet checked."""
    vehicle: str | None
    depot: str | None = None


def as_plan(routes: Sequence[StatedRoute], problem: Problem) -> Plan:
    """Every customer, vehicle and depot must be the problem's."""
    names, routes = Names(problem.ids, problem.depots), [each for each in routes if each.visits]
    if len(problem.depots) == 1 and len(homes := sorted({x.depot for x in routes if x.depot})) > 1:
        warn(
            f"{routes[0].place}: the plan has the depots {some(homes)}, "
            f"but every route is taken to start from {quoted(problem.ids[0])}"
        )
    plan = []
    for route in routes:
        depot = _depot(route, names)
        if depot is None and route.depot and len(problem.depots) > 1:
            known = some([problem.ids[node] for node in problem.depots], 10)
            raise InputError(
                f"{route.place}: there is no depot {quoted(route.depot)}, only {known}"
            )
        nodes = {visit.customer: names.customer(*visit[:2]) for visit in route.visits}
        stops = _stops(route, nodes, depot)
        plan.append(stated_route(route.place, stops, route.capacity, route.vehicle, problem))
    return Plan(plan)


def _depot(route: StatedRoute, names: Names) -> int | None:
    """None where there is no choice, or no such depot."""
    node = names.find(route.depot) if route.depot and len(names.depots) > 1 else None
    return node if node in names.depots else None


def _stops(route: StatedRoute, nodes: Mapping[str, int], depot: int | None) -> Route:
    """Those who have a node, trip by trip."""
    visits = sorted((x for x in route.visits if x.customer in nodes), key=lambda x: x.trip)
    trips = sorted({visit.trip for visit in visits})
    return Route(
        [Visit(nodes[visit.customer], visit.share) for visit in visits],
        depot=depot,
        trips=[1 + trips.index(visit.trip) for visit in visits],
    )


def as_start(source: Path | str, routes: Sequence[StatedRoute], problem: Problem) -> Start:
    """Customers, vehicles and depots may be gone."""
    names, routes = Names(problem.ids, problem.depots), [each for each in routes if each.visits]
    found = {visit.customer: names.find(visit.customer) for r in routes for visit in r.visits}
    nodes = {name: node for name, node in found.items() if node and node not in problem.depots}
    gone = [name for name in found if name not in nodes]
    if len(gone) == len(found):
        listed = f"; it has {some(gone, 3)}" * bool(gone)
        raise InputError(f"{source}: no customer of this plan is in {problem.name}{listed}")
    if 2 * len(gone) > len(found):
        warn(
            f"{source}: {len(gone):,} of its {len(found):,} customers are not in {problem.name}; "
            "is it the right plan, and are the ids written as before?"
        )
    survivors = (
        surviving_route(
            route.place,
            _stops(route, nodes, _depot(route, names)),
            route.capacity,
            route.vehicle,
            problem,
        )
        for route in routes
    )
    return Start(tuple(survivors), tuple(route.label for route in routes), tuple(gone))
