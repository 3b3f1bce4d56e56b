"""The cheapest order of a route's visits among those that keep the rule of the working day."""

from typing import NamedTuple

from sdvrp.recourse.ordering import Stops, cheapest_allowed_order
from sdvrp.recourse.timing.bands import by_way_of_depot
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE, Clockwork
from sdvrp.recourse.timing.punctuality import is_punctual
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel


@kernel
def make_order_punctual(distances: Floats, stops: Stops, clock: Clockwork, first: int) -> None:
    """If `stops.order` is late, replace it with the cheapest punctual order that beats the trip's.

    The clockwork holds the route as it stands, whose visits from `first` on are the trip to order.
    """
    spare, size, is_same = clock.trip.stops + 1, 1, True
    while first + size < clock.trip.stops and not clock.stops[first + size - 1].goes_home:
        size += 1
    for position in range(size):
        clock.stops[spare + position] = clock.stops[first + position]
        is_same &= stops.order[position] == position
    rule = _Punctual(clock, first, size)
    if not (is_same or rule.allows(stops.order)):
        cheapest_allowed_order(distances, stops, size, rule)


class _Punctual(NamedTuple):
    """An `OrderRule`. The spare stops of the clockwork hold the trip as it stands."""

    clock: Clockwork
    first: int
    visits: int

    @inline
    def rules_out(self, stops: Stops, fixed: int) -> bool:
        """Whether the last of these visits is late even with no demand and every short cut."""
        clock = self.clock
        time, node = clock.trip.opens, clock.trip.depot
        for stop in stops.trial[:fixed]:
            onward = stops.nodes[stop]
            time = max(time, clock.hours[node].opens) + clock.hours[node].service
            time += min(clock.durations[node, onward], by_way_of_depot(clock, node, onward))
            node = onward
        return time > clock.hours[node].closes + TIME_TOLERANCE

    @inline
    def allows(self, order: Integers) -> bool:
        stops, spare = self.clock.stops, self.clock.trip.stops + 1
        for position in range(self.visits):
            stops[self.first + position] = stops[spare + order[position]]
            stops[self.first + position].goes_home = stops[spare + position].goes_home
        return is_punctual(self.clock)
