"""The cheapest order of a route's visits among those that keep the rule of the working day."""

from sdvrp.recourse.ordering import MOST_VISITS_ORDERED_EXACTLY, Stops, least_cost_from
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE, Clockwork
from sdvrp.recourse.timing.propagation import by_way_of_depot
from sdvrp.recourse.timing.punctuality import is_punctual
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel


@kernel
def make_order_punctual(distances: Floats, stops: Stops, clock: Clockwork) -> None:
    """If `stops.order` is late, take the cheapest punctual one that beats the order as it stands.

    The clockwork holds the route as it stands, and `best_order` or `improve_order` has just run.
    """
    size, is_same = clock.trip.stops, True
    for position in range(size):
        clock.stops[size + 1 + position] = clock.stops[position]
        is_same &= stops.order[position] == position
    if is_same or _is_punctual_in(clock, stops.order):
        return
    for position in range(size):
        stops.order[position] = stops.trial[position] = position
    if size <= MOST_VISITS_ORDERED_EXACTLY:
        _branch_on_orders(distances, stops, clock)


@kernel
def _branch_on_orders(distances: Floats, stops: Stops, clock: Clockwork) -> None:
    """Depth first, with the cheapest way to finish, punctual or not, as the bound."""
    size, trial = clock.trip.stops, stops.trial
    least, depth = least_cost_from(distances, stops, size) * (1 - 1e-12), 0
    trial[0] = -1
    while depth >= 0:
        trial[depth] += 1
        if trial[depth] == size:
            depth -= 1
            continue
        cost = least_cost_from(distances, stops, depth + 1)
        if not cost < least or _is_surely_late(clock, stops, depth + 1):
            continue
        if depth + 1 < size:
            depth += 1
            trial[depth] = -1
        elif _is_punctual_in(clock, trial):
            least = cost
            for position in range(size):
                stops.order[position] = trial[position]


@inline
def _is_surely_late(clock: Clockwork, stops: Stops, fixed: int) -> bool:
    """Whether the last of these first visits is late even with no demand and every short cut."""
    time, node = clock.trip.opens, clock.trip.depot
    for stop in stops.trial[:fixed]:
        onward = stops.nodes[stop]
        time = max(time, clock.hours[node].opens) + clock.hours[node].service
        time += min(clock.durations[node, onward], by_way_of_depot(clock, node, onward))
        node = onward
    return time > clock.hours[node].closes + TIME_TOLERANCE


@inline
def _is_punctual_in(clock: Clockwork, order: Integers) -> bool:
    size = clock.trip.stops
    for position in range(size):
        clock.stops[position] = clock.stops[size + 1 + order[position]]
    return is_punctual(clock)
