"""The records of a plan: visits that are linked into routes, and the sums over all routes."""

from typing import NamedTuple

from sdvrp.support.compiled import inline

NOBODY = NO_SLOT = NO_VEHICLE = -1


class Visitor(NamedTuple):
    """A visit that is yet to be placed."""

    customer: int
    steps: int
    """Its share, in steps of the grid."""


class Visit:
    """A link in a route. Each node has the entry of its number, and a customer a second, its twin.

    A route's last visit is followed by the entry of its depot, which also comes before its first.
    """

    customer: int
    slot: int
    """Its route, or NO_SLOT."""
    next: int
    previous: int
    steps: int
    load: float
    no_demand: float
    to_depot: float
    from_depot: float
    to_next: float
    to_previous: float


class Route:
    """A slot for a route. The first slots stay empty, and stand for a new route of each type.

    A vehicle that goes out more than once has a slot for each trip, and these are chained. Whatever
    is said of a route then holds for each trip, but for its work and its fixed cost.
    """

    first: int
    last: int
    stops: int
    vehicle: int
    depot: int
    """That of its vehicle."""
    earlier: int
    """The slot of its vehicle's trip before this one, or NO_SLOT."""
    later: int
    other_trips: int
    other_stops: int
    split: int
    """The customer that it shares with its partner, or NOBODY."""
    key: int
    """A hash of its visits, in any order."""
    load: float
    variance: float
    length: float
    length_backwards: float
    recourse: float
    cost: float
    correction: float
    """Where `recourse` is an estimate, the exact cost less the one above."""
    work: float
    """The measure that is balanced, such as its length. It is that of all the trips together."""
    edition: int
    """New after each change, so that a note on the route can be seen to be stale."""
    is_barred: bool
    """The gate has not allowed its order. It may be late, for example, until it has more visits."""
    is_counted: bool
    """It is part of the plan's totals."""
    is_changed: bool


class Totals:
    cost: float
    work: float
    squares: float
    """The sum of the routes' squared work."""
    routes: int
    barred: int
    imbalance: float
    """With the next three, as of the last `finish`."""
    mean_work: float
    finished_routes: int
    breach: float
    """How far the plan is from the limits on vehicles, and from having no barred route."""


@inline
def is_new(route: Route) -> bool:
    """Whether a visit to it would put another vehicle to work."""
    return route.stops + route.other_trips == 0


@inline
def bears_fixed_cost(route: Route) -> bool:
    """A vehicle's first trip does. A slot that stands for a further trip adds none."""
    return route.earlier == NO_SLOT and (route.stops > 0 or route.other_trips == 0)


@inline
def onward(visit: Visit, backwards: bool) -> tuple[int, float]:
    """The entry that follows in the direction of travel, and the distance to it."""
    return (visit.previous, visit.to_previous) if backwards else (visit.next, visit.to_next)
