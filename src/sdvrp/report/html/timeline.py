"""The geometry of the page's timeline. Positions are percentages of one clock for all routes."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from sdvrp.formats.plans.labels import MINUTES_IN_A_DAY
from sdvrp.model.result import PricedRoute, Result, Timetable
from sdvrp.recourse.timing.clockwork import keeps_punctuality
from sdvrp.report.html.charts import Scale, round_numbers
from sdvrp.report.returns import timed_stops
from sdvrp.report.wording import chance, clock_of, hours, node_name, stop_name, window

_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, MINUTES_IN_A_DAY)
_MOST_TICKS, _MOST_LANES = 8, 10
_FARTHEST_DEADLINE = 1.5  # of the plan's span; a later one would squeeze the routes


class Stretch(NamedTuple):
    kind: str
    left: float
    width: float
    title: str


class Window(NamedTuple):
    lane: int
    """Windows that overlap lie under one another."""
    left: float
    right: float
    arrival: float
    is_late: bool
    title: str


class Name(NamedTuple):
    """Names take two lanes in turn, and each is cut off where the next in its lane begins."""

    left: float
    width: float
    text: str


class Row(NamedTuple):
    number: int
    times: Timetable
    stretches: list[Stretch]
    windows: list[Window]
    lanes: int
    names: list[Name]


class Timeline(NamedTuple):
    x: Scale
    ticks: list[tuple[float, str]]
    rows: list[Row]


def timeline(result: Result) -> Timeline | None:
    timed = [(n, route, t) for n, route in enumerate(result.routes, 1) if (t := route.timetable)]
    if not timed:
        return None
    x, rows = _scale([times for _, _, times in timed]), []
    for number, route, times in timed:
        windows = list(_windows(result, route, times, x))
        lanes = max((each.lane + 1 for each in windows), default=0)
        stretches, names = (
            list(_stretches(result, route, times, x)),
            _names(result, route, times, x),
        )
        rows.append(Row(number, times, stretches, windows, lanes, names))
    return Timeline(x, _ticks(x, clock_of(result.problem)), rows)


def is_late(result: Result, on_time: float) -> bool:
    day = result.problem.day
    return day is not None and not keeps_punctuality(on_time, day.punctuality)


def _scale(timetables: list[Timetable]) -> Scale:
    first = min(times.start for times in timetables)
    last = max(max(times.start + times.duration, *times.return_spread) for times in timetables)
    reach = first + _FARTHEST_DEADLINE * (last - first)
    deadlines = [times.deadline for times in timetables if first < times.deadline <= reach]
    return Scale([first, max(last, first + 5), *deadlines], pad=0.02)


def _ticks(x: Scale, clock: Callable[[float], str]) -> list[tuple[float, str]]:
    span = x.high - x.low
    days = round_numbers(0, max(span / MINUTES_IN_A_DAY, _MOST_TICKS), _MOST_TICKS)[1]
    step = next((s for s in _STEPS if span <= s * _MOST_TICKS), days * MINUTES_IN_A_DAY)
    marks = range(math.ceil(max(x.low, 0) / step), math.floor(x.high / step) + 1)
    return [(x(mark * step), clock(mark * step)) for mark in marks]


def _stretches(result: Result, route: PricedRoute, times: Timetable, x: Scale) -> Iterator[Stretch]:
    """What interrupts the driving on a mean day."""
    problem, clock = result.problem, clock_of(result.problem)
    for visit, timed, home in timed_stops(problem, route, times):
        now, name = timed.arrival, stop_name(problem, visit)
        for kind in ("waiting", "service", "reloading"):
            minutes = getattr(timed, kind)
            if (width := round(x(now + minutes) - x(now), 2)) > 0.05 or kind == "service":
                title = f"{name}: {kind} {hours(minutes)} from {clock(now)}"
                yield Stretch(kind, x(now), max(width, 0.2), title)
            now += minutes
        if home:
            width = round(x(home.arrival + home.reloading) - x(home.arrival), 2)
            title = f"{node_name(problem, route.depot)}: a planned return at "
            title += f"{clock(home.arrival)}, loading {hours(home.reloading)}"
            yield Stretch("loading", x(home.arrival), max(width, 0.4), title)


def _names(result: Result, route: PricedRoute, times: Timetable, x: Scale) -> list[Name]:
    lefts = [*(x(visit.arrival + visit.waiting) for visit in times.visits), 100, 100]
    return [
        Name(left, round(end - left, 2), node_name(result.problem, visit.customer))
        for visit, left, end in zip(route.visits, lefts, lefts[2:], strict=False)
    ]


def _windows(result: Result, route: PricedRoute, times: Timetable, x: Scale) -> Iterator[Window]:
    problem, ends = result.problem, [-math.inf] * _MOST_LANES
    clock = clock_of(problem)
    assert problem.day is not None
    for visit, timed in zip(route.visits, times.visits, strict=True):
        if text := window(problem, visit.customer):
            limits = problem.day.opens[visit.customer], problem.day.closes[visit.customer]
            left, right = (x(min(max(float(limit), x.low), x.high)) for limit in limits)
            arrival = x(timed.arrival)
            free = (lane for lane, end in enumerate(ends) if end + 1 < min(left, arrival))
            lane = next(free, ends.index(min(ends)))
            ends[lane] = max(right, arrival)
            title = f"{stop_name(problem, visit)}: open {text}, "
            title += f"arrival {clock(timed.arrival)}, {chance(timed.on_time)} on time"
            yield Window(lane, left, right, arrival, is_late(result, timed.on_time), title)
