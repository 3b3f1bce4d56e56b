"""A route's timetable by following each outcome of its demand. Nothing here calls `recourse`.

Each outcome is followed once, from the earliest start. From a later start t it arrives at the
same time, or at t plus the time that it is busy, whichever is later. Every start is read off that.
"""

from math import ceil, floor
from typing import NamedTuple

import numpy as np


class Times(NamedTuple):
    start: float
    arrivals: list
    on_time: list
    """For each visit, and then for the end."""
    duration: float
    is_punctual: bool


class Days(NamedTuple):
    """The outcomes at one arrival."""

    clock: np.ndarray
    busy: np.ndarray
    chance: np.ndarray

    def arrivals(self, start):
        return np.maximum(self.clock, start + self.busy)


def timetable(problem, visits, capacity, outcomes, rarest=1e-19, vehicle=None, trips=()):
    """`outcomes(law, customer, share)` gives a visit's possible demands and their chances.

    A `vehicle` may have a home and hours of its own, and `trips` numbers each visit's trip.
    """
    day, nodes = problem.day, [customer for customer, _ in visits]
    depot = home_of(problem, vehicle)
    if vehicle is not None:
        opens, closes = day.opens.copy(), day.closes.copy()
        opens[depot] = max(opens[depot], vehicle.opens or 0)
        closes[depot] = min(closes[depot], np.inf if vehicle.closes is None else vehicle.closes)
        day = day._but(shift=vehicle.shift or day.shift, opens=opens, closes=closes)
    start = max(day.opens[depot], day.opens[nodes[0]] - day.durations[depot, nodes[0]])
    way = depot, nodes, np.diff([*trips, trips[-1]]) if trips else [False] * len(nodes)
    by_kind = [
        _follow(problem, way, capacity, [outcomes(law, *x) for x in visits], start, chance, rarest)
        for chance, law in problem.demand.kinds
    ]
    stops = [Days(*np.hstack(days)) for days in zip(*by_kind, strict=True)]
    least, home = day.punctuality - 1e-9, stops[-1]

    def times(start):
        due = [*day.closes[nodes], min(day.closes[depot], start + day.shift)]
        on_time = [
            1 - days.chance[days.arrivals(start) > limit + 1e-6].sum()
            for days, limit in zip(stops, due, strict=True)
        ]
        means = [start + days.chance @ (days.arrivals(start) - start) for days in stops]
        return Times(start, means[:-1], on_time, means[-1] - start, min(on_time) >= least)

    def keeps_shift(start):
        return 1 - home.chance[home.arrivals(start) > start + day.shift + 1e-6].sum() >= least

    if not keeps_shift(start):
        start = _first(np.unique(home.clock - day.shift), keeps_shift, start)
    early = times(start)
    leave = day.leave or ("late" if problem.rules.balance == "duration" else "early")
    if leave == "early" or not early.is_punctual:
        return early

    def is_too_late(start):
        then = times(start)
        return not then.is_punctual or np.subtract(early.on_time, then.on_time).max() > 1e-3 + 1e-9

    # A chance falls only where some day begins to be late, and nobody waits after `no_waiting`.
    no_waiting = max((home.clock - home.busy).max(), start)
    edges = [
        limit - days.busy for days, limit in zip(stops, day.closes[[*nodes, depot]], strict=True)
    ]
    edges = np.unique(np.concatenate([[start], *edges]).clip(start, no_waiting))
    best = times(_first(edges, lambda edge: is_too_late(edge + 2e-6), no_waiting))
    minutes = [start, *range(floor(start) + 1, ceil(best.start - 1e-6))]
    return times(
        _first(minutes, lambda t: times(t).duration <= best.duration + 0.010001, best.start)
    )


def _first(rising, holds, otherwise):
    """The first of some starts for which something holds, as it then does for all later ones."""
    low, high = 0, len(rising)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(rising[middle]) else (middle + 1, high)
    return float(rising[low]) if low < len(rising) else otherwise


def home_of(problem, vehicle):
    return next((x for x in problem.depots if vehicle and problem.ids[x] == vehicle.depot), 0)


def _follow(problem, way, capacity, demands, start, chance, rarest):
    day, tau, (depot, nodes, ends_trip) = problem.day, problem.day.durations, way
    leg = tau[depot, nodes[0]]
    stops, on_board = (
        [Days(*np.array([[start + leg], [leg], [chance]]))],
        np.array([1.0 * capacity]),
    )
    steps = zip(nodes, [*nodes[1:], depot], ends_trip, demands, strict=True)
    for i, j, goes_home, (demand, likely) in steps:
        clock, busy, chance = stops[-1]
        before, drawn = np.nonzero(np.outer(chance, likely) > rarest)
        left = np.round(on_board[before] - demand[drawn], 9)
        returns = np.maximum(np.ceil(-left / capacity), 0)
        left = np.round(left + returns * capacity, 9)
        is_empty = (left == 0) & (j != depot and problem.rules.recourse != "classical")
        is_empty |= bool(goes_home)
        takes = day.service[i] + day.service_per_unit * problem.unit * demand[drawn]
        takes += returns * (tau[i, depot] + day.reload_time + tau[depot, i])
        takes += np.where(is_empty, tau[i, depot] + day.reload_time + tau[depot, j], tau[i, j])
        states = np.array(
            [
                np.maximum(clock[before], day.opens[i]) + takes,
                busy[before] + takes,
                np.where(is_empty, capacity, left) * (j != depot),
            ]
        )
        (clock, busy, on_board), chance = _distinct(states, chance[before] * likely[drawn])
        stops.append(Days(clock, busy, chance))
    return stops


def _distinct(states, chances):
    """The columns that differ, each with the sum of its chances."""
    keys = states.round(9)
    order = np.lexsort(keys)
    firsts = np.flatnonzero(np.r_[True, (np.diff(keys[:, order]) != 0).any(axis=0)])
    return states[:, order[firsts]], np.add.reduceat(chances[order], firsts)
