"""Each visit, and the end of the route, is on time with the stated chance."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import hours_of
from sdvrp.model.plan import Route, Visit
from sdvrp.model.problem import Problem, vehicle_of
from sdvrp.model.result import PricedRoute, Timetable
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.day_kinds import Form
from sdvrp.recourse.gate.rule import END, RouteView, Rule, unlike
from sdvrp.recourse.limits import load_limits
from sdvrp.recourse.portions import Memo, Portions, empty_memos, ordered_key
from sdvrp.recourse.timing.bounds import PUNCTUAL, UNSURE, Risks, judge, risks
from sdvrp.recourse.timing.clockwork import (
    TIME_TOLERANCE,
    Clockwork,
    Driver,
    assign,
    clockwork,
    drivers,
    keeps_punctuality,
)
from sdvrp.recourse.timing.punctuality import is_punctual, quick_duration
from sdvrp.recourse.timing.timetable import timetable, with_day
from sdvrp.support.compiled import kernel
from sdvrp.support.compiled.records import Records

_BANDS = 30_000
# What a memo holds in place of a duration.
_LATE, _NOT_MEASURED = -1.0, math.inf


class Punctuality(Rule):
    """Bounds settle most routes. The evaluator's own kernel times the rest."""

    depends_on_order = True

    drivers: Records[Driver]
    clock: Clockwork
    risks: Risks
    memos: Records[Memo]

    @staticmethod
    def applies(problem: Problem) -> bool:
        return problem.day is not None

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        most_load = min(max(load_limits(problem)) + problem.means.max(), problem.demand.means.sum())
        return cls(
            drivers(problem, problem.vehicles),
            clockwork(problem, portions.by_kind, problem.size + 1, most_load, _BANDS),
            risks(problem, portions.by_kind, most_load, problem.size + 1),
            empty_memos(),
        )

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        if not (problem.day and route.timetable):
            return
        least, late = problem.day.punctuality, _late_stops(problem.day, route.timetable)
        vehicle = vehicle_of(problem, Route([], route.capacity, route.vehicle))
        anyhow = _late_without_shift(problem, route, vehicle) if late else {}
        for stop, chance in late.items():
            is_end = stop == len(route.visits)
            event = "ends" if is_end else f"reaches {problem.ids[route.visits[stop].customer]}"
            breach = (
                f"{event} on time with probability {unlike(chance, least)}, "
                f"below the punctuality {least:.15g}."
            )
            if stop not in anyhow:
                breach = (
                    f"can keep {'this window' if anyhow else 'its windows'}, but not within the "
                    f"shift of {hours_of(problem, vehicle).shift:g} minutes: starting late enough "
                    f"for that, it {breach}"
                )
            yield breach

    @kernel
    def allows(self, route: RouteView) -> bool:
        key, form = self.wind_up(route), self.risks.form
        memo = self.memos[key % len(self.memos)]
        if form == Form.COUNTED or (form == Form.TABLE and memo.key != key):
            verdict = judge(self.clock, self.risks, route.cargo().vehicle)
            if verdict != UNSURE:
                return verdict == PUNCTUAL
        if memo.key != key:
            memo.key, memo.value = key, _NOT_MEASURED if is_punctual(self.clock) else _LATE
        return memo.value >= 0

    @kernel
    def duration(self, route: RouteView) -> float:
        """The expected duration of a route that is on time."""
        key = self.wind_up(route)
        memo = self.memos[key % len(self.memos)]
        if memo.key != key or memo.value == _NOT_MEASURED:
            memo.key, memo.value = key, quick_duration(self.clock)
        return memo.value

    @kernel
    def wind_up(self, route: RouteView) -> int:
        """Put a route into the clockwork, and return its hash."""
        trip, at, vehicle = self.clock.trip, route.first(), route.cargo().vehicle
        assign(trip, self.drivers[vehicle])
        trip.stops, key = 0, 1 + vehicle
        while at != END:
            stop, portion = self.clock.stops[trip.stops], route.portion(at)
            stop.node, stop.row, trip.stops = portion.node, portion.row, trip.stops + 1
            key, at = ordered_key(key, portion), route.following(at)
        return key + 1


def _late_stops(day: WorkingDay, times: Timetable) -> dict[int, float]:
    """The positions that are late too often, with their chances. The end is the last."""
    chances = enumerate([*(visit.on_time for visit in times.visits), times.on_time])
    return {stop: each for stop, each in chances if not keeps_punctuality(each, day.punctuality)}


def _late_without_shift(problem: Problem, route: PricedRoute, vehicle: Vehicle) -> dict[int, float]:
    """The stops that would be late even if the shift had not put off the start."""
    day, times = problem.day, route.timetable
    assert day and times
    first_door = times.visits[0].arrival - day.opens[route.visits[0].customer]
    if min(times.start - hours_of(problem, vehicle).opens, first_door) > TIME_TOLERANCE:
        visits = [Visit(visit.customer, visit.share) for visit in route.visits]
        endless = with_day(problem, shift=math.inf, leave="early")
        times = timetable(endless, visits, replace(vehicle, shift=None))
    return _late_stops(day, times)
