"""The type of vehicle that a plan's file gives a route, by name or by capacity."""

from typing import Any

from sdvrp.formats.ids import loose, some
from sdvrp.formats.text import located, quoted, warn
from sdvrp.formats.units import route_capacity, whole_units
from sdvrp.model.fleet import Vehicle, capacity_name
from sdvrp.model.plan import Route
from sdvrp.model.problem import Problem, depot_of, driven_by, has_costs, vehicle_of
from sdvrp.support.checks import LARGEST_NUMBER, number
from sdvrp.support.errors import InputError


def is_named(problem: Problem, name: str, capacity: int) -> bool:
    """Whether a type's name says more than its capacity."""
    return name != capacity_name(capacity, problem.unit)


def has_types(problem: Problem) -> bool:
    """Whether there is more to say of a vehicle than its capacity."""
    named = (is_named(problem, each.name, each.capacity) for each in problem.vehicles)
    return has_costs(problem) or any(named)


def find_vehicle(problem: Problem, name: str, depot: int | None = None) -> Vehicle | None:
    """As typed, or else in spite of case and spacing. Several depots may each have one."""
    for spelling in (str, loose):
        found = [each for each in _at(problem, depot) if spelling(each.name) == spelling(name)]
        if len({each.name for each in found}) == 1:
            return found[0]
    return None


def _at(problem: Problem, depot: int | None) -> list[Vehicle]:
    return [each for each in problem.vehicles if depot in (None, depot_of(problem, each))]


def stated_route(
    place: str, stops: Route, capacity: Any, name: str | None, problem: Problem
) -> Route:
    """The name decides. In a fleet that has nothing but capacities, a stated capacity does."""
    size = None if capacity is None else route_capacity(place, capacity, problem)
    named = find_vehicle(problem, name, stops.depot) if name else None
    if named and (size in (None, named.capacity) or has_types(problem)):
        if size not in (None, named.capacity) and (
            stops.depot is not None or len(problem.depots) == 1
        ):
            holds = capacity_name(named.capacity, problem.unit)
            warn(
                f"{place}: the vehicle {quoted(named.name)} is taken, "
                f"which holds {holds} and not the {capacity:g} stated"
            )
        return _driven(place, Route([], None, named.name, depot=stops.depot), stops, problem)
    if name and (size is None or is_named(problem, name, size)):
        if has_types(problem):
            known = some(list(dict.fromkeys(each.name for each in _at(problem, stops.depot))))
            owner = "the fleet" if stops.depot is None else quoted(problem.ids[stops.depot])
            raise InputError(
                f"{place}: {owner} has no vehicle {quoted(name)}, only {known or 'none'}"
            )
        warn(f"{place}: the vehicle {quoted(name)} is ignored, as this fleet goes by capacity")
    if stops.depot is None:
        size = route_capacity(place, capacity, problem)
    return _driven(place, Route([], size, depot=stops.depot), stops, problem)


def _driven(place: str, said: Route, stops: Route, problem: Problem) -> Route:
    try:
        return driven_by(problem, vehicle_of(problem, said), stops.visits, stops.trips)
    except InputError as error:
        raise InputError(f"{place}: the route {error}") from None


def surviving_route(
    place: str, stops: Route, capacity: Any, name: str | None, problem: Problem
) -> Route:
    """On the type that still has its name, or else its capacity. Failing both, it states none."""
    with located(place):
        stated = None if capacity is None else number("capacity", capacity, 0, LARGEST_NUMBER)
    size, there = stated and whole_units(stated, problem.unit), _at(problem, stops.depot)
    sized = [each for each in there if each.capacity == size]
    named = find_vehicle(problem, name, stops.depot) if name else None
    if named and (has_types(problem) or named in sized or not sized):
        sized = [each for each in there if each.name == named.name]
    if len(found := sized or there) != 1:
        return stops
    return driven_by(problem, found[0], stops.visits, stops.trips)
