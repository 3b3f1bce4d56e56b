"""What an insertion pays for imbalance: by σ itself, or by each route's distance from the mean.

While a plan is half built, its σ says little of the finished plan's. The price of the valley looks
to the plan before the removal instead, and is a sum over routes, so two parts of a split add up.
"""

import math
from typing import NamedTuple

from sdvrp.alns.draft import Dice
from sdvrp.alns.draft.links import Route, Totals, is_new
from sdvrp.alns.draft.score import Aim, imbalance, imbalance_price, is_balancing, softened_limit
from sdvrp.support.compiled import inline

_LEAST_SPREAD = 0.005  # of the mean
_PATIENCE = 0.2


class Valley(NamedTuple):
    """Around a fixed mean and σ, the price of imbalance is nearly a sum over routes."""

    centre: float
    stiffness: float
    """The price of a route's squared distance from the centre; 0 to price σ itself."""
    patience: float
    """The part of that which a route pays for too little work, as it may yet get more."""


NO_VALLEY = Valley(0.0, 0.0, 1.0)


@inline
def draw_valley(totals: Totals, aim: Aim, chance: float, rng: Dice) -> Valley:
    if not (is_balancing(aim) and totals.mean_work and rng.uniform() < chance):
        return NO_VALLEY
    centre, sigma = aim.target or totals.mean_work, totals.imbalance
    weight = aim.imbalance_weight + aim.imbalance_penalty * (sigma > 0.9 * softened_limit(aim))
    spread = math.sqrt(sigma**2 + aim.softness**2 + (_LEAST_SPREAD * centre) ** 2)
    stiffness = weight / (2 * totals.finished_routes * spread) * 0.3 ** rng.uniform()
    return Valley(centre, stiffness, _PATIENCE)


@inline
def present_balance_price(totals: Totals, aim: Aim, valley: Valley) -> float:
    """The constant by which `balance_price` is too high."""
    if not is_balancing(aim) or valley.stiffness:
        return 0.0
    sigma = imbalance(totals.work, totals.squares, totals.routes)
    return imbalance_price(aim, sigma, totals.work / max(totals.routes, 1))


@inline
def balance_price(totals: Totals, route: Route, new_work: float, aim: Aim, valley: Valley) -> float:
    """What imbalance would add to the objective if a route had this much work."""
    if valley.stiffness:
        before = 0.0 if is_new(route) else _deviation_price(valley, route.work)
        return _deviation_price(valley, new_work) - before
    work, routes = totals.work + new_work - route.work, totals.routes + is_new(route)
    sigma = imbalance(work, totals.squares + new_work**2 - route.work**2, routes)
    return imbalance_price(aim, sigma, work / routes)


@inline
def _deviation_price(valley: Valley, work: float) -> float:
    deviation = work - valley.centre
    return valley.stiffness * deviation**2 * (valley.patience if deviation < 0 else 1.0)
