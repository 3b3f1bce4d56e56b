"""The best plan that the pooled routes can make, by set partitioning.

σ is no sum over routes. But in one valley, with K routes, a mean m and an imbalance near s, it is
at most s/2 + Σ (w − m)²/(2Ks), which is one. That price guides the search among the routes.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sdvrp.alns.draft.encoding import Rows, list_served, to_routes
from sdvrp.alns.draft.score import score
from sdvrp.alns.draft.state import Aim, Totals
from sdvrp.alns.memory.exact_cover import Goal, Sums, cover, list_covers
from sdvrp.alns.memory.route_pool import Pool, best_entries, joined
from sdvrp.arrays import Floats, Integers
from sdvrp.compiled import clock
from sdvrp.compiled.records import record, records
from sdvrp.plan import Plan
from sdvrp.problem import Problem
from sdvrp.recourse.limits import most_vehicles

_STEPS_A_SECOND, _MOST_STEPS, _STEPS_WITHOUT_A_CLOCK = 4e8, 2e8, 2e7
_FIRST_COLUMNS, _WIDENING, _MOST_COLUMNS = 200, 1.25, 40_000
_KEPT, _STEPS_FOR_A_BID, _SECONDS_TO_PRICE = 6000, 40, 0.12
_SECONDS_FOR_AN_ENTRY = 2e-6  # to set up and solve the LP
_WEAK = 0.02  # an LP with a larger gap needs the cuts of HiGHS
_MOST_CUSTOMERS_LISTED = 64  # beyond, HiGHS branches better


class Duals(NamedTuple):
    """What the pool's LP tells of the routes that it lacks."""

    prices: Floats
    promising: Rows
    """Entries of the pool, by ascending excess."""
    centre: float
    stiffness: float
    reach: float
    """A route with more excess than this is hardly in a better plan."""
    effort: float


class _Model:
    """The best entries of a pool and their LP, in the valley of the best plan."""

    def __init__(
        self, problem: Problem, pool: Pool, best: Totals, aim: Aim, deadline: float
    ) -> None:
        from sdvrp.mip.pool import PooledRoutes

        self.pool, self.picked = pool, best_entries(pool, _MOST_COLUMNS)
        self.entries = entries = pool.entries[self.picked]
        customers = np.zeros((len(entries), min(pool.rows.shape[1], problem.size + 1)), np.int64)
        self.vehicles = np.full((len(entries), 2), -1)
        list_served(pool.rows, self.picked, customers, self.vehicles)
        self.customers = customers[:, customers.any(axis=0)]
        self.stiffness, self.allowance, mean = *_valley(best, aim), best.mean_work
        spread = entries["squares"] - 2 * mean * entries["work"] + mean**2 * entries["routes"]
        if self.stiffness:
            problem = problem.with_rules(min_vehicles=best.routes, max_vehicles=best.routes)
        prices = aim.cost_weight * entries["cost"] + self.stiffness * spread
        self.lp = PooledRoutes(problem, self.customers, self.vehicles, prices, deadline)


def recombine(
    problem: Problem,
    pool: Pool,
    best: Totals,
    aim: Aim,
    seconds: float,
    price: Callable[[Duals], Pool] | None,
) -> Plan | None:
    """A plan that beats the best, if one is found in time. `price` finds further routes."""
    least_seconds = np.isfinite(pool.entries["rank"]).sum() * _SECONDS_FOR_AN_ENTRY
    if not 0 < least_seconds < seconds:
        return None
    deadline, standing = clock() + seconds, score(best, aim)
    model = _Model(problem, pool, best, aim, deadline)
    cutoff = math.inf if standing.breach else standing.objective * (1 - 1e-9) + model.allowance
    gap = cutoff - model.lp.bound
    is_weak = gap > _WEAK * standing.objective and not model.stiffness
    is_small = problem.size <= _MOST_CUSTOMERS_LISTED and gap < math.inf and not is_weak
    if is_small and price and deadline - clock() > _SECONDS_TO_PRICE:
        order, reach = (
            np.argsort(model.lp.excess, kind="stable"),
            max(gap, standing.objective / 1000),
        )
        promising, effort = (
            pool.rows[model.picked[order[:_KEPT]]],
            _effort(deadline) / _STEPS_FOR_A_BID,
        )
        fresh = price(
            Duals(model.lp.prices, promising, best.mean_work, model.stiffness, reach, effort)
        )
        kept = model.picked[np.union1d(order[:_KEPT], np.arange(min(len(order), _KEPT // 10)))]
        model = _Model(
            problem,
            joined(pool, kept, fresh, best_entries(fresh, _KEPT), standing.objective),
            best,
            aim,
            deadline,
        )
    if is_small and model.lp.bound > -math.inf:
        goal = record(Goal, objective=cutoff - model.allowance, max_routes=most_vehicles(problem))
        goal.min_routes = problem.rules.min_vehicles or 0
        chosen = _list_within(cutoff - model.lp.bound, problem, model, (goal, aim), deadline)
    else:
        chosen = model.lp.cheapest_cover(cutoff)
    if chosen is None:
        return None
    return Plan(
        r for rows in model.pool.rows[model.picked[chosen]] for r in to_routes(problem, rows)
    )


def _valley(best: Totals, aim: Aim) -> tuple[float, float]:
    """The price of a route's squared deviation, and what that adds to a plan's objective there."""
    toll = aim.imbalance_penalty * (best.imbalance > 0.8 * aim.max_imbalance)
    sigma = max(aim.max_imbalance if toll else best.imbalance, best.mean_work / 1000) or 1.0
    weight = aim.imbalance_weight + toll
    return weight / (2 * best.routes * sigma), (toll - weight / 2) * sigma


def _list_within(
    gap: float,
    problem: Problem,
    pooled: _Model,
    wish: tuple[Goal, Aim],
    deadline: float,
) -> Integers | None:
    """List the covers within ever more excess, until that spans the gap to the best plan."""
    excess = pooled.lp.excess
    (goal, aim), order, best = wish, np.argsort(excess, kind="stable"), None
    columns = records(Sums, len(order))
    for name in ("cost", "work", "squares", "routes"):
        columns[name] = pooled.entries[name][order]
    columns["excess"] = excess[order].clip(0)
    columns["served"] = np.count_nonzero(pooled.customers, axis=1)[order]
    reach = max(columns["excess"][:_FIRST_COLUMNS][-1], gap / 20)
    goal.effort = _effort(deadline)
    while goal.effort > 0 and goal.reach < gap and clock() < deadline:
        goal.reach, goal.found, before = min(reach, gap), 0, goal.objective
        near = order[: np.searchsorted(columns["excess"], goal.reach, "right")]
        work = cover(
            problem, columns[: len(near)], pooled.customers[near], pooled.vehicles[near], goal
        )
        list_covers(work, aim)
        if goal.found:
            best, gap = near[work.best[: goal.found]], gap - before + goal.objective
        reach *= _WIDENING
    return best


def _effort(deadline: float) -> float:
    if deadline == math.inf:
        return _STEPS_WITHOUT_A_CLOCK
    return min((deadline - clock()) * _STEPS_A_SECOND, _MOST_STEPS)
