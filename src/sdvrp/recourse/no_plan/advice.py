"""What may help where a search finds no plan for the vehicles at hand."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from sdvrp.model.limits import has_limits, has_trips, limits_of, who_may_serve
from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.limits import (
    keeps_chance_constraint,
    largest_first,
    load_limit,
    most_trips,
    most_vehicles,
)
from sdvrp.recourse.no_plan.nearest import within_the_fleet
from sdvrp.recourse.violations import violations

_MOST_BREACHES = 5


def advice(closest: Result) -> str:
    """Sentences on what takes more vehicles than there are. Blank if their number is not why."""
    problem = closest.problem
    if not has_limit_on_vehicles(problem):
        return ""
    any_balance = problem.with_rules(min_vehicles=None, max_imbalance=None, no_padding=False)
    if not violations(replace(closest, problem=any_balance)):
        return ""
    is_told = has_limits(problem) and not has_trips(problem)
    nearest = _nearest_breaches(replace(closest, problem=any_balance)) if is_told else ""
    return " ".join(filter(None, (nearest, advice_on_limits(problem), _advice_on_shares(problem))))


def _nearest_breaches(closest: Result) -> str:
    """What it would take to manage with the vehicles at hand."""
    nearest = evaluate(closest.problem, within_the_fleet(closest))
    if not (breaches := nearest.violations):
        return "The vehicles at hand may yet do, so try a longer search."
    unnamed = len(breaches) - _MOST_BREACHES
    more = f" It breaks {unnamed} more." * (unnamed > 0)
    return (
        f"With the vehicles at hand, the nearest plan breaks these limits: "
        f"{' '.join(breaches[:_MOST_BREACHES])}{more}"
    )


def has_limit_on_vehicles(problem: Problem) -> bool:
    """Without limits or depots, enough of the largest vehicles make up for any others."""
    counts = [each.count for each in problem.vehicles]
    types_differ = has_limits(problem) or len(problem.depots) > 1
    is_scarce = any(counts) if types_differ else problem.fleet[-1].available is not None
    return bool(problem.rules.max_vehicles) or is_scarce


def advice_on_limits(problem: Problem) -> str:
    """Those of the day and of the routes that are in force, and how each could be eased."""
    stops, distance, loads, _ = zip(*(limits_of(problem, x) for x in problem.vehicles), strict=True)
    limits: dict[str, tuple[str, Any]] = {
        "the limit on stops": ("more stops", min(stops) < math.inf),
        "the limit on distance": ("longer routes", min(distance) < math.inf),
        "the rules on who may serve whom": ("fewer such rules", not who_may_serve(problem).all()),
    }
    for name, least in zip(problem.loads, np.min(loads, axis=0), strict=True):
        limits[f"the limit on {name}"] = f"more room for {name}", least < math.inf
    if day := problem.day:
        has_shift = day.shift < math.inf and not all(each.shift for each in problem.vehicles)
        limits |= {
            f"the shift of {day.shift:g} minutes": ("a longer --shift", has_shift),
            "the vehicles' hours": ("longer hours", any(x._has_hours for x in problem.vehicles)),
            "the windows": ("wider windows", (day.closes[problem.customers] < math.inf).any()),
            "the depot's hours": (
                "a later closing",
                day.closes[[*problem.depots]].min() < math.inf,
            ),
        }
    remedies = {limit: remedy for limit, (remedy, applies) in limits.items() if applies}
    if not remedies:
        return ""
    is_counted = problem.rules.max_vehicles or all(each.count for each in problem.vehicles)
    vehicles = f"{most_vehicles(problem)} vehicle(s)" if is_counted else "The vehicles at hand"
    return (
        f"{vehicles} may be too few to keep {' and '.join(remedies)}: "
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
    capacities = largest_first(problem)[: most_vehicles(problem) * most_trips(problem)]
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
