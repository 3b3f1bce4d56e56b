"""Whether all routes fit into memory, known before any is listed."""

import math
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.rules import most_visits
from sdvrp.model.demand import Demand
from sdvrp.model.limits import limits_of, who_may_serve
from sdvrp.model.problem import Problem
from sdvrp.recourse.gate.further_loads import FurtherLoads
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.limits import greatest_overflow, load_limit, most_trips
from sdvrp.recourse.tails import overflow_probability

_LOAD_CLASSES, _CAPACITY_CLASSES = 4096, 16
# The peak of listing, with room to spare for what follows.
_BYTES_PER_ROUTE, _BYTES_PER_VISIT, _BYTES_PER_TIMED_VISIT = 80, 40, 70
_BYTES_FOR_BALANCE, _BYTES_PER_KIND = 200, 16
_LONGEST_COUNTED = 30


def most_routes(problem: Problem, memory_gb: float, *, measured: bool = False) -> int:
    """How many of this problem's routes fit into that much memory."""
    visits = most_visits(problem, _usual_limit(problem, problem.capacity)) * most_trips(problem)
    visits = min(visits, _LONGEST_COUNTED)
    per_visit = _BYTES_PER_TIMED_VISIT if problem.day else _BYTES_PER_VISIT
    size = _BYTES_PER_ROUTE + per_visit * visits + _BYTES_FOR_BALANCE * measured
    more_kinds = max(remembered_kinds(problem.demand).sum() - 1, 0)
    size += _BYTES_PER_KIND * more_kinds * (1 + measured)  # a measure may take a second rule
    return int(memory_gb * 1e9 / size)


def remembered_kinds(law: Demand) -> Any:
    """The kinds of day for which each set keeps a figure. Recorded days, being many, need none."""
    return np.array([len(law.kinds) == 1 or not kind.is_certain for _, kind in law.kinds])


def measure_follows_order(problem: Problem) -> bool:
    return problem.rules.balance not in ("load", "stops")


def too_many_routes(problem: Problem, memory_gb: float, *, measured: bool = False) -> str:
    """A sentence if the routes cannot be listed, and nothing if they probably can."""
    most = most_routes(problem, memory_gb, measured=measured)
    is_over = count_routes(problem, most, measured=measured) > most
    return out_of_memory(most, memory_gb) if is_over else ""


def count_routes(problem: Problem, enough: int, *, measured: bool = False) -> float:
    """About how many routes there are, or some number above `enough`.

    Only listing shows how many a working day or most limits leave, so then those of up to two
    visits count. Several trips count as one that carries as much.
    """
    is_open = any(rule.applies(problem) for rule in (FurtherLoads, MostDistance))
    longest = 2 if problem.day or is_open else None
    ordered = measured and measure_follows_order(problem) and not problem.rules.no_padding
    count = 0.0
    for kind, types in _classes(problem):
        if (count := count + types * _count(problem, kind, enough, longest, ordered)) > enough:
            break
    return count


def out_of_memory(most: int, memory_gb: float) -> str:
    return f"there are more than {most:,} routes, too many to list in {memory_gb:g} GB"


class _Kind(NamedTuple):
    capacity: int
    stops: float
    trips: int
    customers: tuple[int, ...]
    """Those whom it may serve."""


def _classes(problem: Problem) -> list[tuple[_Kind, int]]:
    """Kinds of vehicle, largest first, and how many types are of each.

    No time limit cuts a count short, so many kinds are rounded down to a few.
    """
    may_serve = who_may_serve(problem)[:, problem.customers]
    counts = Counter(
        _Kind(each.capacity, limits.stops, limits.trips, tuple(1 + np.flatnonzero(customers)))
        for each, customers in zip(problem.vehicles, may_serve, strict=True)
        for limits in [limits_of(problem, each)]
    )
    kinds, step = list(counts), math.ceil(len(counts) / _CAPACITY_CLASSES)
    alike = (kinds[first : first + step] for first in range(0, len(kinds), step))
    return [(some[0], sum(counts[kind] for kind in some)) for some in alike][::-1]


def _count(problem: Problem, kind: _Kind, enough: int, longest: int | None, ordered: bool) -> float:
    """Count by size and load, as for a knapsack. Loads are rounded up, so no route is invented."""
    steps, limit = problem.rules.share_steps, _usual_limit(problem, kind.capacity) * kind.trips
    classes, width = _LOAD_CLASSES / (limit or 1e-200), _LOAD_CLASSES + 1
    sizes = int(min(most_visits(problem, limit), longest or _LONGEST_COUNTED, kind.stops))
    orders = np.arange(1.0, sizes + 1).cumprod() if ordered else np.ones(sizes)
    whole, split = np.zeros((2, sizes + 1, width))
    whole[0, 0], count = 1, 0.0
    for mean in np.sort(problem.means[list(kind.customers)]):
        loads = np.ceil(mean * np.arange(1, steps + 1) / steps * classes)
        *parts, load = loads.clip(max=width).astype(int)
        split[1:, load:] += split[:-1, : width - load].copy()
        for part in parts:
            split[1:, part:] += whole[:-1, : width - part]
        whole[1:, load:] += whole[:-1, : width - load].copy()
        if (count := (whole + split)[1:].sum(axis=1) @ orders) > enough:
            break
    return float(count)


def _usual_limit(problem: Problem, capacity: int) -> float:
    """The greatest mean demand of a route. For a history it is an estimate, from a fitted law."""
    limit = load_limit(problem, capacity)
    if problem.demand.sums_by_mean:
        return limit
    loads = np.linspace(0, min(limit, 4 * capacity), _LOAD_CLASSES)
    overflow = overflow_probability(problem.demand.total(loads), capacity)
    return float(loads[overflow <= greatest_overflow(problem)].max())
