"""What an insertion pays for imbalance: by σ itself, or by each route's distance from the mean.

While a plan is half built, its σ says little of the finished plan's. The price of the valley looks
to the plan before the removal instead, and is a sum over routes, so two parts of a split add up.
"""

import math

from sdvrp.alns.draft.random_draws import uniform
from sdvrp.alns.draft.score import imbalance, imbalance_price, is_balancing, softened_limit
from sdvrp.alns.draft.state import Aim, Route, State, Valley
from sdvrp.support.compiled import inline

_LEAST_SPREAD = 0.005  # of the mean
_PATIENCE = 0.2


@inline
def choose_balance_price(state: State, aim: Aim) -> None:
    totals, valley = state.plan.totals, state.valley
    if is_balancing(aim) and totals.mean_work and uniform(state) < state.facts.valley_prices:
        valley.centre, sigma = aim.target or totals.mean_work, totals.imbalance
        weight = aim.imbalance_weight + aim.imbalance_penalty * (sigma > 0.9 * softened_limit(aim))
        spread = math.sqrt(sigma**2 + aim.softness**2 + (_LEAST_SPREAD * valley.centre) ** 2)
        valley.stiffness = weight / (2 * totals.finished_routes * spread) * 0.3 ** uniform(state)


@inline
def note_customers_to_come(state: State, to_come: int) -> None:
    state.valley.patience = _PATIENCE if to_come else 1.0


@inline
def present_balance_price(state: State, aim: Aim) -> float:
    """The constant by which `balance_price` is too high."""
    totals = state.plan.totals
    if not is_balancing(aim) or state.valley.stiffness:
        return 0.0
    sigma = imbalance(totals.work, totals.squares, totals.routes)
    return imbalance_price(aim, sigma, totals.work / max(totals.routes, 1))


@inline
def balance_price(state: State, route: Route, new_work: float, aim: Aim) -> float:
    """What imbalance would add to the objective if a route had this much work."""
    totals, valley = state.plan.totals, state.valley
    if valley.stiffness:
        before = _deviation_price(valley, route.work) if route.stops else 0.0
        return _deviation_price(valley, new_work) - before
    work, routes = totals.work + new_work - route.work, totals.routes + (route.stops == 0)
    sigma = imbalance(work, totals.squares + new_work**2 - route.work**2, routes)
    return imbalance_price(aim, sigma, work / routes)


@inline
def _deviation_price(valley: Valley, work: float) -> float:
    deviation = work - valley.centre
    return valley.stiffness * deviation**2 * (valley.patience if deviation < 0 else 1.0)
