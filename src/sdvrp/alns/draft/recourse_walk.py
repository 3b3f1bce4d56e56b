"""One pass along a route, for its length and its expected recourse."""

from sdvrp.alns.draft.state import DEPOT, Route, Vehicle, Visit
from sdvrp.recourse.curves import Curve, look_up
from sdvrp.recourse.failures import failures_at_visit, type1_cost, type2_cost
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline, inner
from sdvrp.support.compiled.records import Records


@inline
def curve_of(vehicle: Vehicle) -> Curve:
    return Curve(vehicle.first_row, vehicle.rows_per_unit, vehicle.safe_load, vehicle.stepwise)


@inline
def onward(visit: Visit, backwards: bool) -> tuple[int, float]:
    """The visit that follows in the direction of travel, and the distance to it."""
    return (visit.previous, visit.to_previous) if backwards else (visit.next, visit.to_next)


@inline
def failure_cost(visit: Visit, following: Visit, leg: float, type1: float, type2: float) -> float:
    return type1 * type1_cost(visit.to_depot, visit.from_depot) + type2 * type2_cost(
        visit.to_depot, following.from_depot, leg
    )


@inner
def walk(
    visits: Records[Visit], curves: Floats, curve: Curve, route: Route, backwards: bool
) -> tuple[float, float, float, float]:
    """A route's length, its length the other way, its expected recourse and its load."""
    index = route.last if backwards else route.first
    length = visits[index].from_depot
    other_way = visits[route.first if backwards else route.last].from_depot
    recourse = load = g_before = h_before = 0.0
    while index != DEPOT:
        visit = visits[index]
        index, leg = onward(visit, backwards)
        length += leg
        other_way += onward(visit, not backwards)[1]
        load += visit.load
        if load > curve.safe_load:
            g, h = look_up(curves, curve, load)
            type1, type2 = failures_at_visit(g_before, h_before, g, h, visit.no_demand)
            recourse += failure_cost(visit, visits[index], leg, type1, type2)
            g_before, h_before = g, h
    return length, other_way, recourse, load
