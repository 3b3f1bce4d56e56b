"""Each visit, and the end of the route, is on time with the stated chance."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import has_trips, hours_of
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem, vehicle_of
from sdvrp.model.result import PricedRoute, Timetable
from sdvrp.model.working_day import WorkingDay
from sdvrp.recourse.estimates.effort import priced_exactly_up_to
from sdvrp.recourse.estimates.sampled_times import SampledTimes, sampled_times
from sdvrp.recourse.gate.rule import END, RouteView, unlike
from sdvrp.recourse.gate.screened import Screened
from sdvrp.recourse.limits import load_limits
from sdvrp.recourse.portions import Memo, Portions, empty_memos, ordered_key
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
from sdvrp.support.compiled import inline, kernel
from sdvrp.support.compiled.records import Records

_BANDS = 30_000


class Punctuality(Screened):
    """Its exact check is the evaluator's own kernel."""

    depends_on_order = True

    drivers: Records[Driver]
    clock: Clockwork
    times: SampledTimes
    durations: Records[Memo]
    timed_exactly_up_to: float

    @staticmethod
    def applies(problem: Problem) -> bool:
        return problem.day is not None

    @classmethod
    def of(cls, problem: Problem, portions: Portions) -> Self:
        most_load = min(max(load_limits(problem)) + problem.means.max(), problem.demand.means.sum())
        most_stops = (problem.size + 1) * (2 if has_trips(problem) else 1)  # both parts of a split
        clock = clockwork(problem, portions.by_kind, most_stops, most_load, _BANDS)
        screen = cls.screen(problem, portions, 1 - clock.day.punctuality)
        return cls(
            **screen,
            drivers=drivers(problem, problem.vehicles),
            clock=clock,
            times=sampled_times(screen["sample"], clock, most_stops),
            durations=empty_memos(),
            timed_exactly_up_to=priced_exactly_up_to(problem, portions.by_kind),
        )

    @staticmethod
    def breaches(problem: Problem, route: PricedRoute) -> Iterator[str]:
        if not (problem.day and route.timetable):
            return
        least, late = problem.day.punctuality, _late_stops(problem.day, route.timetable)
        vehicle = vehicle_of(problem, route)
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
        return self.judge(route, self.wind_up(route))

    @inline
    def go_through(self, route: RouteView, first: int, end: int) -> None:
        self.times.drive(first, end)

    @inline
    def holds(self, route: RouteView, days: int, most_bad: int, is_generous: bool) -> bool:
        too_early, late_enough = self.times.starts(days, most_bad)
        return self.times.keeps_windows(days, most_bad, too_early if is_generous else late_enough)

    @inline
    def check(self, route: RouteView) -> tuple[bool, float]:
        before = self.clock.trip.products
        return is_punctual(self.clock), 1.0 * (self.clock.trip.products - before)

    @kernel
    def duration(self, route: RouteView) -> float:
        """The expected duration of a route that is on time."""
        key, cargo = self.wind_up(route), route.cargo()
        memo = self.durations[key % len(self.durations)]
        if memo.key != key:
            is_cheap = cargo.stops * cargo.load <= self.timed_exactly_up_to
            memo.key = key
            memo.value = quick_duration(self.clock) if is_cheap else self.times.duration()
        return memo.value

    @kernel
    def wind_up(self, route: RouteView) -> int:
        """Put a route into the clockwork, and return its hash."""
        timed, cargo = self.clock.trip, route.cargo()
        assign(timed, self.drivers[cargo.vehicle])
        timed.stops, key = 0, 1 + cargo.vehicle
        for number in range(cargo.trips):
            trip = route.trip(number)
            at = trip.first()
            while at != END:
                stop, portion = self.clock.stops[timed.stops], trip.portion(at)
                stop.node, stop.row, timed.stops = portion.node, portion.row, timed.stops + 1
                key, at = ordered_key(key, portion), trip.following(at)
                stop.goes_home = at == END and number + 1 < cargo.trips
                key += stop.goes_home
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
        times = timetable(endless, visits, replace(vehicle, shift=None), route.trips)
    return _late_stops(day, times)
