"""The limits on a route, as they hold for one type of vehicle. One that is not set is infinite."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.fleet import Vehicle
from sdvrp.model.problem import Problem, depot_of
from sdvrp.support.arrays import Floats

LIMIT_TOLERANCE = 1e-6


class Limits(NamedTuple):
    stops: float
    distance: float
    loads: tuple[float, ...]
    """In the order of `problem.loads`."""
    trips: int


class VehicleHours(NamedTuple):
    shift: float
    opens: float
    """The earliest start."""
    closes: float
    """The latest end."""


def limits_of(problem: Problem, vehicle: Vehicle) -> Limits:
    """A type's own, or else those of the rules."""
    return Limits(
        vehicle.max_stops or problem.rules.max_stops or math.inf,
        vehicle.max_distance or problem.rules.max_distance or math.inf,
        tuple(vehicle.max_loads.get(name, math.inf) for name in problem.loads),
        vehicle.trips or problem.rules.trips,
    )


def hours_of(problem: Problem, vehicle: Vehicle) -> VehicleHours:
    """A type's own shift in place of the day's, and its own times within the depot's window."""
    day, depot = problem.day, depot_of(problem, vehicle)
    assert day is not None
    return VehicleHours(
        vehicle.shift or day.shift, *vehicle._within(day.opens[depot], day.closes[depot])
    )


def load_amounts(problem: Problem) -> Floats:
    """By node and further load."""
    amounts = np.zeros((len(problem.ids), len(problem.loads)))
    for column, each in enumerate(problem.loads.values()):
        amounts[problem.customers, column] = each
    return amounts


def bar(problem: Problem, vehicle: Vehicle, customer: int) -> str:
    """Why a customer bars a type, to follow the type's name. Blank if it does not."""
    allowed, skills = problem.allowed_vehicles[customer - 1], problem.skills[customer - 1]
    if allowed and vehicle.name not in allowed:
        return f"is not among its vehicles ({', '.join(allowed)})"
    lacking = [skill for skill in skills if skill not in vehicle.skills]
    return f"lacks the skill{'s' * (len(lacking) > 1)} {', '.join(lacking)}" if lacking else ""


def who_may_serve(problem: Problem) -> NDArray[np.bool_]:
    """By type of vehicle and node."""
    may_serve = np.ones((len(problem.vehicles), len(problem.ids)), dtype=bool)
    if any(problem.allowed_vehicles) or any(problem.skills):
        for row, vehicle in zip(may_serve, problem.vehicles, strict=True):
            row[problem.customers] = [not bar(problem, vehicle, each) for each in problem.customers]
    return may_serve


def has_trips(problem: Problem) -> bool:
    """Whether any vehicle may go out more than once."""
    return any(limits_of(problem, each).trips > 1 for each in problem.vehicles)


def has_limits(problem: Problem) -> bool:
    """Whether any limit is set, a type's own hours included."""
    return not who_may_serve(problem).all() or any(
        each._has_hours or each.max_loads or min(limits_of(problem, each)[:2]) < math.inf
        for each in problem.vehicles
    )
