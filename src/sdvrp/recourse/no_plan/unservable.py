"""The customers whom no vehicle can serve under the limits, and what bars each type."""

import copy
import warnings
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import (
    LIMIT_TOLERANCE,
    bar,
    hours_of,
    limits_of,
    load_amounts,
    who_may_serve,
)
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem, depot_of, round_trips
from sdvrp.recourse.gate.rule import unlike
from sdvrp.recourse.limits import carries_alone, load_limit, surely_carried
from sdvrp.recourse.timing.clockwork import keeps_punctuality
from sdvrp.recourse.timing.reach import nor_others, short_cuts, surely_on_time, with_short_cuts
from sdvrp.recourse.timing.timetable import timetable
from sdvrp.support.errors import InfeasibleError, SdvrpWarning

_MOST_TYPES_NAMED = 8


def require_servable(problem: Problem) -> None:
    """Raise InfeasibleError for a customer whom no route serves, whole or split.

    Where going by way of others is shorter than the direct road, one might: that is a warning.
    """
    doubtful = 1 + np.flatnonzero(~_surely_served(problem))
    if not (stranded := [each for each in doubtful.tolist() if not _is_served(problem, each)]):
        return
    easier = with_short_cuts(problem) if problem.day else copy.copy(problem)
    vars(easier)["odometer"] = short_cuts(problem, problem.odometer, np.zeros(len(problem.ids)))
    if hopeless := [each for each in stranded if not _is_served(easier, each)]:
        raise InfeasibleError(_explanation(problem, hopeless))
    hope = "only a route by way of other customers, which can be shorter, may do it"
    warnings.warn(f"{_explanation(problem, stranded)}; {hope}", SdvrpWarning, stacklevel=2)


def _surely_served(problem: Problem) -> Any:
    """For each customer, whether some type plainly takes it whole."""
    amounts = load_amounts(problem)[problem.customers]
    is_served = np.zeros(problem.size, bool)
    for vehicle, may_serve in zip(problem.vehicles, who_may_serve(problem), strict=True):
        limits = limits_of(problem, vehicle)
        trips = round_trips(problem, problem.odometer, depot_of(problem, vehicle))
        fits = (trips <= limits.distance) & (amounts <= limits.loads).all(axis=1)
        fits &= may_serve[problem.customers]
        fits &= surely_carried(problem, vehicle.capacity)
        is_served |= fits & surely_on_time(problem, vehicle) if problem.day else fits
    return is_served


def _is_served(problem: Problem, customer: int) -> bool:
    """Whether one trip, or two, can take all of it if they serve nobody else."""
    steps, parts = problem.rules.share_steps, list[int]()
    for vehicle in reversed(problem.vehicles):
        trips = (vehicle.count or 2) * limits_of(problem, vehicle).trips
        parts += [_most_steps(problem, customer, vehicle)] * min(trips, 2)
        if sum(sorted(parts)[-2:]) >= steps:
            return True
    return False


def _most_steps(problem: Problem, customer: int, vehicle: Vehicle) -> int:
    """The greatest share that a type can take. What bars a share also bars a larger one."""
    steps = problem.rules.share_steps

    def is_barred(taken: int) -> bool:
        return any(_obstacles(problem, Visit(customer, taken / steps), vehicle))

    return bisect_left(range(1, steps), True, key=is_barred) if is_barred(steps) else steps


def _obstacles(problem: Problem, visit: Visit, vehicle: Vehicle) -> Iterator[str]:
    """What keeps a type from making just this visit, to follow the type's name."""
    (customer, share), limits = visit, limits_of(problem, vehicle)
    if reason := bar(problem, vehicle, customer):
        yield reason
    trip = round_trips(problem, problem.odometer, depot_of(problem, vehicle))[customer - 1]
    if trip > limits.distance + LIMIT_TOLERANCE:
        way = unlike(trip, limits.distance)
        yield f"may drive {limits.distance:.15g}, and the round trip is {way}"
    for (name, amounts), limit in zip(problem.loads.items(), limits.loads, strict=True):
        if amounts[customer - 1] * share > limit + LIMIT_TOLERANCE:
            yield f"takes {limit:.15g} of {name}, and the customer has {amounts[customer - 1]:.15g}"
    if not carries_alone(problem, visit, vehicle.capacity):
        mean, room = problem.means[customer], load_limit(problem, vehicle.capacity)
        yield (
            f"takes a mean demand of {room * problem.unit:g}, "
            f"and the customer has {mean * problem.unit:g}"
            if mean * share > room
            else "is too small, as the demand is too often above twice its capacity"
        )
    if problem.day:
        times, least = timetable(problem, [visit], vehicle), problem.day.punctuality
        hours = hours_of(problem, vehicle)
        end = (
            "closing time"
            if times.deadline == hours.closes
            else f"shift of {hours.shift:g} minutes"
        )
        events = {
            "within the window": times.visits[0].on_time,
            f"back within its {end}": times.on_time,
        }
        for event, chance in events.items():
            if not keeps_punctuality(chance, least):
                yield f"is {event} with a chance of {chance:.3f}, below {least:g}"


def _explanation(problem: Problem, stranded: list[int]) -> str:
    customer, steps = stranded[0], problem.rules.share_steps
    barred = defaultdict[str, list[str]](list)
    for vehicle in problem.vehicles[-_MOST_TYPES_NAMED:]:
        most = _most_steps(problem, customer, vehicle)
        reason = next(_obstacles(problem, Visit(customer, (most + 1) / steps), vehicle))
        part = f", so its share is at most {most / steps:g}" * (most > 0)
        barred[reason + part].append(vehicle.name + f" from {vehicle.depot}" * bool(vehicle.depot))
    reasons = [
        f"{'each of the types' if len(names) > 1 else 'the type'} {', '.join(names)} {reason}"
        for reason, names in barred.items()
    ]
    if (unnamed := len(problem.vehicles) - _MOST_TYPES_NAMED) > 0:
        reasons.append(f"nor do {unnamed} smaller type(s) suit")
    return (
        f"customer {problem.ids[customer]} cannot be served even alone: "
        f"{'; '.join(reasons)}{nor_others(problem, stranded[1:])}"
    )
