"""What may help where a search finds no plan for the vehicles at hand."""

import math
from dataclasses import replace

import numpy as np

from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.recourse.limits import keeps_chance_constraint, largest_first, load_limit, most_vehicles
from sdvrp.recourse.violations import violations


def advice(closest: Result) -> str:
    """Sentences on what takes more vehicles than there are. Blank if their number is not why."""
    problem = closest.problem
    if not has_limit_on_vehicles(problem):
        return ""
    any_balance = problem.with_rules(min_vehicles=None, max_imbalance=None, no_padding=False)
    if not violations(replace(closest, problem=any_balance)):
        return ""
    return " ".join(filter(None, (advice_on_the_day(problem), _advice_on_shares(problem))))


def has_limit_on_vehicles(problem: Problem) -> bool:
    return bool(problem.rules.max_vehicles) or problem.fleet[-1].available is not None


def advice_on_the_day(problem: Problem) -> str:
    if not (day := problem.day):
        return ""
    limits = {
        f"the shift of {day.shift:g} minutes": ("a longer --shift", day.shift < math.inf),
        "the windows": ("wider windows", (day.closes[1:] < math.inf).any()),
        "the depot's hours": ("a later closing", day.closes[0] < math.inf),
    }
    remedies = {limit: remedy for limit, (remedy, applies) in limits.items() if applies}
    if not remedies:
        return ""
    return (
        f"{most_vehicles(problem)} vehicle(s) may be too few to keep {' and '.join(remedies)}: "
        f"try more of them, or {', or '.join(remedies.values())}."
    )


def _advice_on_shares(problem: Problem) -> str:
    if _whole_loads_fit(problem):
        return ""
    steps = problem.rules.share_steps
    grid = f"Shares are multiples of 1/{steps}" if steps > 1 else "Splits are forbidden"
    return f"{grid}, and another --share-steps may make the loads fit."


def _whole_loads_fit(problem: Problem) -> bool:
    """Whether the vehicles plainly have room: largest customer first, each into the emptiest."""
    capacities = largest_first(problem)[: most_vehicles(problem)]
    room = np.array([load_limit(problem, capacity) for capacity in capacities])
    loads: list[list[Visit]] = [[] for _ in capacities]
    for customer in sorted(problem.customers, key=lambda each: -problem.means[each]):
        emptiest = int(room.argmax())
        room[emptiest] -= problem.means[customer]
        loads[emptiest].append(Visit(customer, 1.0))
    return room.min() >= 0 and (
        problem.demand.sums_by_mean
        or all(
            keeps_chance_constraint(problem, *each) for each in zip(loads, capacities, strict=True)
        )
    )
