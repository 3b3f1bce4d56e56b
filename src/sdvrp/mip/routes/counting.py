"""Whether all routes fit into memory, known before any is listed."""

import numpy as np

from sdvrp.demand import Tables
from sdvrp.problem import Problem
from sdvrp.recourse.limits import greatest_overflow, load_limit
from sdvrp.recourse.tails import closed_form, overflow_probability

_LOAD_CLASSES = 4096
# The peak of listing, with room to spare for what follows.
_BYTES_PER_ROUTE, _BYTES_PER_VISIT = 80, 40


def most_routes(problem: Problem, memory_gb: float) -> int:
    """How many of this problem's routes fit into that much memory."""
    loads = np.sort(problem.demand.means).cumsum()
    whole = int(np.searchsorted(loads, _usual_limit(problem, problem.capacity), side="right"))
    visits = min(whole + (problem.rules.share_steps > 1), problem.size, 30)
    return int(memory_gb * 1e9 / (_BYTES_PER_ROUTE + _BYTES_PER_VISIT * visits))


def too_many_routes(problem: Problem, memory_gb: float) -> str:
    """A sentence if the routes cannot be listed, and nothing if they probably can."""
    most = most_routes(problem, memory_gb)
    return out_of_memory(most, memory_gb) if count_routes(problem, most) > most else ""


def count_routes(problem: Problem, enough: int) -> float:
    """About how many routes there are, or some number above `enough`."""
    return sum(_count(problem, vehicle.capacity, enough) for vehicle in problem.fleet)


def out_of_memory(most: int, memory_gb: float) -> str:
    return f"there are more than {most:,} routes, too many to list in {memory_gb:g} GB"


def _count(problem: Problem, capacity: int, enough: int) -> float:
    """Count by load, as for a knapsack. Loads are rounded up, so that no route is invented."""
    steps = problem.rules.share_steps
    classes = _LOAD_CLASSES / (_usual_limit(problem, capacity) or 1e-200)
    whole, split = np.zeros((2, _LOAD_CLASSES + 1))
    whole[0] = 1
    for mean in np.sort(problem.demand.means):
        loads = np.ceil(mean * np.arange(1, steps + 1) / steps * classes)
        *parts, load = loads.clip(max=len(whole)).astype(int)
        split[load:] += split[: len(split) - load].copy()
        for part in parts:
            split[part:] += whole[: len(whole) - part]
        whole[load:] += whole[: len(whole) - load].copy()
        if (count := whole.sum() + split.sum() - 1) > enough:
            break
    return float(count)


def _usual_limit(problem: Problem, capacity: int) -> float:
    """The greatest mean demand of a route. For tables this is an estimate, from a fitted law."""
    limit = load_limit(problem, capacity)
    if not isinstance(problem.demand, Tables):
        return limit
    loads = np.linspace(0, min(limit, 4 * capacity), _LOAD_CLASSES)
    overflow = overflow_probability(closed_form(problem.demand, loads), capacity)
    return float(loads[overflow <= greatest_overflow(problem)].max())
