"""The type of vehicle that a plan's file gives a route, by name or by capacity."""

from collections.abc import Iterable
from typing import Any

from sdvrp.formats.ids import loose, some
from sdvrp.formats.text import located, quoted, warn
from sdvrp.formats.units import route_capacity, whole_units
from sdvrp.model.fleet import Vehicle, capacity_name
from sdvrp.model.plan import Route, Visit
from sdvrp.model.problem import Problem, driven_by, has_costs, vehicle_of
from sdvrp.support.checks import LARGEST_NUMBER, number
from sdvrp.support.errors import InputError


def is_named(problem: Problem, name: str, capacity: int) -> bool:
    """Whether a type's name says more than its capacity."""
    return name != capacity_name(capacity, problem.unit)


def has_types(problem: Problem) -> bool:
    """Whether there is more to say of a vehicle than its capacity."""
    named = (is_named(problem, each.name, each.capacity) for each in problem.vehicles)
    return has_costs(problem) or any(named)


def find_vehicle(problem: Problem, name: str) -> Vehicle | None:
    """As typed, or else in spite of case and spacing."""
    for spelling in (str, loose):
        found = [each for each in problem.vehicles if spelling(each.name) == spelling(name)]
        if len(found) == 1:
            return found[0]
    return None


def stated_route(
    place: str, visits: Iterable[Visit], capacity: Any, name: str | None, problem: Problem
) -> Route:
    """The name decides. In a fleet that has nothing but capacities, a stated capacity does."""
    size = None if capacity is None else route_capacity(place, capacity, problem)
    named = find_vehicle(problem, name) if name else None
    if named and (size in (None, named.capacity) or has_types(problem)):
        if size not in (None, named.capacity):
            holds = capacity_name(named.capacity, problem.unit)
            warn(
                f"{place}: the vehicle {quoted(named.name)} is taken, "
                f"which holds {holds} and not the {capacity:g} stated"
            )
        return driven_by(problem, named, visits)
    if name and (size is None or is_named(problem, name, size)):
        if has_types(problem):
            known = some([each.name for each in problem.vehicles])
            raise InputError(f"{place}: the fleet has no vehicle {quoted(name)}, only {known}")
        warn(f"{place}: the vehicle {quoted(name)} is ignored, as this fleet goes by capacity")
    route = Route(visits, route_capacity(place, capacity, problem))
    try:
        return driven_by(problem, vehicle_of(problem, route), route.visits)
    except InputError as error:
        raise InputError(f"{place}: the route {error}") from None


def surviving_route(
    place: str, visits: Iterable[Visit], capacity: Any, name: str | None, problem: Problem
) -> Route:
    """On the type that still has its name, or else its capacity. Failing both, it states none."""
    with located(place):
        stated = None if capacity is None else number("capacity", capacity, 0, LARGEST_NUMBER)
    size = stated and whole_units(stated, problem.unit)
    sized = [each for each in problem.vehicles if each.capacity == size]
    named = find_vehicle(problem, name) if name else None
    if named and (has_types(problem) or named in sized or not sized):
        return driven_by(problem, named, visits)
    return driven_by(problem, sized[0], visits) if len(sized) == 1 else Route(visits)
