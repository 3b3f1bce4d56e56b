"""What a plan is worth: its cost, its imbalance, and how far it is from keeping the limits."""

import math
from typing import NamedTuple

from sdvrp.alns.draft.links import NO_SLOT, Totals
from sdvrp.alns.draft.plan import Draft
from sdvrp.support.compiled import inline, kernel

_LEEWAY = 0.3


class Aim(NamedTuple):
    """What a step of the search minimises."""

    cost_weight: float
    imbalance_weight: float
    max_imbalance: float = math.inf
    imbalance_penalty: float = 0.0
    vehicle_penalty: float = 0.0
    softness: float = 0.0
    """Below this, a lower σ earns little, so that a plan does not freeze as soon as it is even.
    The limit on σ gives way by a part of it."""
    target: float = 0.0
    """If not 0, σ is priced around this and not around the mean, to lead into another valley."""


class Score(NamedTuple):
    """A plan as an acceptance rule sees it."""

    cost: float
    imbalance: float
    objective: float
    breach: float
    """How far it is from the limits on vehicles and imbalance: 0 if it keeps them."""
    penalised: float
    """The objective plus penalties for that breach."""


class Scores(NamedTuple):
    candidate: Score
    current: Score
    best: Score


@inline
def imbalance(work: float, squares: float, routes: int) -> float:
    """σ, from the sums of the routes' work and of their squares."""
    spread = routes * squares - work**2
    return math.sqrt(spread) / routes if routes > 1 and spread > 1e-12 * work**2 else 0.0


@kernel
def precise_imbalance(plan: Draft) -> float:
    """σ from each route's own distance to the mean."""
    mean, squares = plan.totals.work / plan.totals.routes, 0.0
    for slot in range(len(plan.routes)):
        if plan.routes[slot].is_counted and plan.routes[slot].earlier == NO_SLOT:
            squares += (plan.routes[slot].work - mean) ** 2
    sigma = math.sqrt(squares / plan.totals.routes)
    return sigma if sigma > 1e-13 * mean else 0.0


@inline
def is_balancing(aim: Aim) -> bool:
    return aim.imbalance_weight > 0 or aim.max_imbalance < math.inf


@inline
def softened_limit(aim: Aim) -> float:
    return aim.max_imbalance + _LEEWAY * aim.softness


@inline
def imbalance_price(aim: Aim, sigma: float, mean: float) -> float:
    if aim.target:
        sigma = math.sqrt(sigma**2 + (mean - aim.target) ** 2)
    penalty = aim.imbalance_penalty * max(sigma - softened_limit(aim), 0.0)
    return aim.imbalance_weight * math.sqrt(sigma**2 + aim.softness**2) + penalty


@kernel
def score(totals: Totals, aim: Aim) -> Score:
    sigma = totals.imbalance
    excess = max(sigma - aim.max_imbalance, 0.0)
    weighted_cost = aim.cost_weight * totals.cost
    return Score(
        totals.cost,
        sigma,
        weighted_cost + aim.imbalance_weight * sigma,
        totals.breach + excess / (1 + excess),
        weighted_cost
        + imbalance_price(aim, sigma, totals.mean_work)
        + aim.vehicle_penalty * totals.breach,
    )


@kernel
def vehicle_breach(plan: Draft) -> float:
    """The vehicles too many or too few. A surplus counts for less as a route nears empty."""
    problem, routes = plan.problem, plan.totals.routes
    beyond_limit = surplus = max(routes - problem.max_vehicles, 0)
    for vehicle in range(len(problem.vehicles)):
        surplus += max(plan.in_use[vehicle] - problem.vehicles[vehicle].available, 0)
    if surplus == 0:
        return 1.0 * max(problem.min_vehicles - routes, 0)
    lightest = 1.0
    for slot in range(len(plan.routes)):
        route = plan.routes[slot]
        kind = problem.vehicles[route.vehicle]
        if route.is_counted and (beyond_limit or plan.in_use[route.vehicle] > kind.available):
            lightest = min(lightest, route.load / kind.room)
    return surplus + max(problem.min_vehicles - routes, 0) - 0.75 * (1 - lightest)
