"""One pass along a route, for its length and its expected recourse."""

from typing import NamedTuple

from sdvrp.alns.draft.links import Route, Visit, onward
from sdvrp.recourse.curves import Curves, look_up
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records


class Walked(NamedTuple):
    length: float
    other_way: float
    """The length in the opposite direction."""
    recourse: float
    load: float


@inline
def failure_cost(visit: Visit, following: Visit, leg: float, type1: float, type2: float) -> float:
    return type1 * type1_cost(visit.to_depot, visit.from_depot) + type2 * type2_cost(
        visit.to_depot, following.from_depot, leg
    )


@kernel
def walk(
    visits: Records[Visit], route: Route, curves: Curves, vehicle: int, backwards: bool
) -> Walked:
    index, curve = route.last if backwards else route.first, curves.of(vehicle)
    length = visits[index].from_depot
    other_way = visits[route.first if backwards else route.last].from_depot
    recourse = load = g_before = h_before = 0.0
    while index != route.depot:
        visit = visits[index]
        index, leg = onward(visit, backwards)
        length += leg
        other_way += onward(visit, not backwards)[1]
        load += visit.load
        if load > curve.safe_load:
            g, h = look_up(curves.table, curve, load)
            type1, type2 = failures_at_visit(g_before, h_before, g, h, visit.no_demand)
            recourse += failure_cost(visit, visits[index], leg, type1, type2)
            g_before, h_before = g, h
    return Walked(length, other_way, recourse, load)
