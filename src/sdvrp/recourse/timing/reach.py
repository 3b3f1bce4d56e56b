"""The customers who cannot be served on time even alone."""

import warnings
from typing import NamedTuple

import numpy as np

from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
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
    if day is None or not (late := _late_alone(problem, day, problem.customers)):
        return
    if hopeless := _late_alone(_with_short_cuts(problem, day), day, late):
        raise InfeasibleError(_explanation(problem, day, hopeless))
    hope = "only a route by way of other customers, which can be quicker, may do it"
    warnings.warn(f"{_explanation(problem, day, late)}; {hope}", SdvrpWarning, stacklevel=2)


def _late_alone(problem: Problem, day: WorkingDay, customers: range | list[int]) -> list[int]:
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
    others = [problem.ids[customer] for customer in late[1:]]
    more = f" and {len(others) - _MOST_NAMED} more" * (len(others) > _MOST_NAMED)
    return (
        f"customer {problem.ids[late[0]]} cannot be served on time even alone: the chance is "
        f"{alone.chance:.3f}, below {day.punctuality:g}, and it would take {remedy}"
        + f"; nor can {', '.join(others[:_MOST_NAMED])}{more}"
        * bool(others)
    )


def _longer_shift(day: WorkingDay) -> str:
    in_hours = f" (for hours, write {day.shift:g}h)" * (day.shift <= _HOURS_IN_A_DAY)
    return f"a longer --shift than {day.shift:g} minutes{in_hours}"


def _with_short_cuts(problem: Problem, day: WorkingDay) -> Problem:
    """The problem with the quickest ways from and to the depot as its direct roads."""
    durations = day.durations.copy()
    durations[0], durations[:, 0] = _quickest(day.durations, day), _quickest(day.durations.T, day)
    return with_day(problem, durations=durations)


def _quickest(durations: Floats, day: WorkingDay) -> Floats:
    """Dijkstra's method from the depot, with a service at each customer on the way."""
    times, unsettled = durations[0].copy(), np.arange(len(durations)) > 0
    while unsettled.any():
        node = int(np.where(unsettled, times, np.inf).argmin())
        times = np.minimum(times, times[node] + day.service[node] + durations[node])
        unsettled[node] = False
    return times
