"""The customers who cannot be served on time even alone."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import hours_of
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem, depot_of, round_trips
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.timing.clockwork import keeps_punctuality
from sdvrp.recourse.timing.timetable import timetable, with_day
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InfeasibleError, SdvrpWarning

_MOST_NAMED, _HOURS_IN_A_DAY = 5, 24


class _Alone(NamedTuple):
    chance: float
    arrives_late: bool
    by_shift: bool


def require_reachable(problem: Problem) -> None:
    """Raise InfeasibleError for a customer whom no route serves on time.

    Where going by way of others is quicker than the direct road, one might: that is a warning.
    """
    day = problem.day
    if day is None:
        return
    doubtful = 1 + np.flatnonzero(~surely_on_time(problem, problem.vehicles[-1]))
    if not (late := _late_alone(problem, day, doubtful.tolist())):
        return
    if hopeless := _late_alone(with_short_cuts(problem), day, late):
        raise InfeasibleError(_explanation(problem, day, hopeless))
    hope = "only a route by way of other customers, which can be quicker, may do it"
    warnings.warn(f"{_explanation(problem, day, late)}; {hope}", SdvrpWarning, stacklevel=2)


def ample_orders(law: Demand, chance: float) -> Floats:
    """For each customer, a demand that it stays within with this chance: Cantelli's inequality."""
    if chance == 1:
        return np.where(law.is_certain, law.means, np.inf)
    return law.means + np.sqrt(law.variances * chance / (1 - chance)) * (1 + 1e-9)


def surely_on_time(problem: Problem, vehicle: Vehicle) -> Any:
    """For each customer, whether a route to it alone is on time even with an ample order."""
    day, hours = problem.day, hours_of(problem, vehicle)
    assert day is not None
    depot, customers = depot_of(problem, vehicle), slice(1, problem.size + 1)
    orders, out = ample_orders(problem.demand, day.punctuality), day.durations[depot, customers]
    arrival = np.maximum(hours.opens + out, day.opens[customers])
    unloading = day.service_per_unit * problem.unit * orders.clip(max=vehicle.capacity)
    duration = round_trips(problem, day.durations, depot) + day.service[customers] + unloading
    is_back = (duration <= hours.shift) & (arrival - out + duration <= hours.closes)
    return (orders <= vehicle.capacity) & (arrival <= day.closes[customers]) & is_back


def _late_alone(problem: Problem, day: WorkingDay, customers: list[int]) -> list[int]:
    def is_late(customer: int) -> bool:
        return not keeps_punctuality(_alone(problem, day, customer).chance, day.punctuality)

    return list(filter(is_late, customers))


def _alone(problem: Problem, day: WorkingDay, customer: int) -> _Alone:
    """On the largest vehicle. Of two shares one is at least half, and a smaller one is quicker."""
    steps = problem.rules.share_steps
    times = timetable(problem, [Visit(customer, -(-steps // 2) / steps)], problem.vehicles[-1])
    arrives = times.visits[0].on_time
    return _Alone(min(arrives, times.on_time), arrives < 0.5, times.deadline < day.closes[0])


def _explanation(problem: Problem, day: WorkingDay, late: list[int]) -> str:
    alone = _alone(problem, day, late[0])
    if alone.arrives_late:
        remedy = "an earlier --depart or a later end of its window"
    else:
        remedy = _longer_shift(day) if alone.by_shift else "a later closing of the depot"
    if alone.chance >= 0.01:
        remedy += f", or --punctuality {int(100 * alone.chance + 1e-7) / 100:g}"
    if problem.rules.share_steps == 1 and (day.service_per_unit or alone.chance >= 0.01):
        remedy += ", or a split (--share-steps 2)"
    return (
        f"customer {problem.ids[late[0]]} cannot be served on time even alone: the chance is "
        f"{alone.chance:.3f}, below {day.punctuality:g}, and it would take {remedy}"
        f"{nor_others(problem, late[1:])}"
    )


def nor_others(problem: Problem, customers: list[int]) -> str:
    """The end of a sentence on one customer, if others share its fate."""
    named = ", ".join(problem.ids[customer] for customer in customers[:_MOST_NAMED])
    more = f" and {len(customers) - _MOST_NAMED} more" * (len(customers) > _MOST_NAMED)
    return f"; nor can {named}{more}" * bool(customers)


def _longer_shift(day: WorkingDay) -> str:
    in_hours = f" (for hours, write {day.shift:g}h)" * (day.shift <= _HOURS_IN_A_DAY)
    return f"a longer --shift than {day.shift:g} minutes{in_hours}"


def with_short_cuts(problem: Problem) -> Problem:
    """The problem with the quickest ways from and to the depot as its direct roads."""
    assert problem.day is not None
    return with_day(
        problem, durations=short_cuts(problem, problem.day.durations, problem.day.service)
    )


def short_cuts(problem: Problem, roads: Floats, halts: Floats) -> Floats:
    """A matrix with the shortest ways from and to each depot in place of its direct roads."""
    shorter = roads.copy()
    for depot in problem.depots:
        shorter[depot] = _quickest(roads, halts, depot)
        shorter[:, depot] = _quickest(roads.T, halts, depot)
    return shorter


def _quickest(durations: Floats, halts: Floats, depot: int) -> Floats:
    """Dijkstra's method from the depot, with a halt at each customer on the way."""
    times, unsettled = durations[depot].copy(), np.arange(len(durations)) != depot
    while unsettled.any():
        node = int(np.where(unsettled, times, np.inf).argmin())
        times = np.minimum(times, times[node] + halts[node] + durations[node])
        unsettled[node] = False
    return times
