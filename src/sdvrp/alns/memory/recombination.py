"""The best plan that the pooled routes can make, by set partitioning.

σ is no sum over routes. But in one valley, with K routes, a mean m and an imbalance near s, it is
at most s/2 + Σ (w − m)²/(2Ks), which is one. That price guides the search among the routes.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sdvrp.alns.draft.encoding import list_served, to_routes
from sdvrp.alns.draft.links import Totals
from sdvrp.alns.draft.score import Aim, score
from sdvrp.alns.memory.exact_cover import Goal, Sums, cover, list_covers
from sdvrp.alns.memory.route_pool import Entry, Pool, best_entries
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.recourse.limits import most_vehicles
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import clock, inline
from sdvrp.support.compiled.records import Records, record, records

if TYPE_CHECKING:
    from sdvrp.mip.pool import PooledRoutes

_STEPS_A_SECOND, _MOST_STEPS, _STEPS_WITHOUT_A_CLOCK = 4e8, 2e8, 2e7
_FIRST_COLUMNS, _WIDENING, _MOST_COLUMNS = 200, 1.25, 40_000
_SECONDS_FOR_AN_ENTRY = 2e-6  # to set up and solve the LP
_WEAK = 0.02  # an LP with a larger gap needs the cuts of HiGHS
_MOST_CUSTOMERS_LISTED = 64  # beyond, HiGHS branches better


class Tariff(NamedTuple):
    """The price of a route in one valley."""

    cost_weight: float
    stiffness: float
    centre: float

    @inline
    def price(self, cost: float, work: float) -> float:
        return self.cost_weight * cost + self.stiffness * (work - self.centre) ** 2


class _Columns(NamedTuple):
    entries: Records[Entry]
    customers: Integers
    vehicles: Integers


def recombine(problem: Problem, pool: Pool, best: Totals, aim: Aim, seconds: float) -> Plan | None:
    """A plan that beats the best, if one is found in time."""
    deadline, picked = clock() + seconds, best_entries(pool, _MOST_COLUMNS)
    if not 0 < len(picked) * _SECONDS_FOR_AN_ENTRY < seconds:
        return None
    columns, (stiffness, allowance) = _columns(problem, pool, picked), valley_of(best, aim)
    tariff = Tariff(aim.cost_weight, stiffness, best.mean_work)
    lp = _relaxed(problem, columns, best.routes if stiffness else None, tariff, deadline)
    standing = score(best, aim)
    objective = math.inf if standing.breach else standing.objective * (1 - 1e-9)
    gap = objective + allowance - lp.bound
    if problem.size <= _MOST_CUSTOMERS_LISTED and gap < (
        math.inf if stiffness else _WEAK * standing.objective
    ):
        goal = record(Goal, objective=objective, max_routes=most_vehicles(problem))
        goal.min_routes = problem.rules.min_vehicles or 0
        chosen = _list_within(gap, problem, (columns, lp.excess), (goal, aim), deadline)
    else:
        chosen = lp.cheapest_cover(objective + allowance)
    if chosen is None:
        return None
    return Plan(route for rows in pool.rows[picked[chosen]] for route in to_routes(problem, rows))


def earnings_in(problem: Problem, pool: Pool, routes: int, tariff: Tariff) -> Floats:
    """What each node and each type of vehicle earn in the pool's LP for one valley."""
    columns = _columns(problem, pool, best_entries(pool, _MOST_COLUMNS))
    for count in (routes, None):  # the pool may have no plan with so many
        if (lp := _relaxed(problem, columns, count, tariff, math.inf)).bound > -math.inf:
            break
    return lp.earnings


def _relaxed(
    problem: Problem, columns: _Columns, routes: int | None, tariff: Tariff, deadline: float
) -> "PooledRoutes":
    from sdvrp.mip.pool import PooledRoutes

    entries, mean = columns.entries, tariff.centre
    if routes:
        problem = problem.with_rules(min_vehicles=routes, max_vehicles=routes)
    # `Tariff.price`, summed over the routes of an entry
    spread = entries["squares"] - 2 * mean * entries["work"] + mean**2 * entries["routes"]
    prices = tariff.cost_weight * entries["cost"] + tariff.stiffness * spread
    return PooledRoutes(problem, columns.customers, columns.vehicles, prices, deadline)


def _columns(problem: Problem, pool: Pool, picked: Integers) -> _Columns:
    customers = np.zeros((len(picked), min(pool.rows.shape[1], problem.size + 1)), np.int64)
    vehicles = np.full((len(picked), 2), -1)
    list_served(pool.rows, picked, customers, vehicles)
    return _Columns(pool.entries[picked], customers[:, customers.any(axis=0)], vehicles)


def valley_of(best: Totals, aim: Aim) -> tuple[float, float]:
    """The price of a route's squared deviation, and what that adds to a plan's objective there."""
    toll = aim.imbalance_penalty * (best.imbalance > 0.8 * aim.max_imbalance)
    sigma = max(aim.max_imbalance if toll else best.imbalance, best.mean_work / 1000) or 1.0
    weight = aim.imbalance_weight + toll
    return weight / (2 * best.routes * sigma), (toll - weight / 2) * sigma


def _list_within(
    gap: float,
    problem: Problem,
    priced: tuple[_Columns, Floats],
    wish: tuple[Goal, Aim],
    deadline: float,
) -> Integers | None:
    """List the covers within ever more excess, until that spans the gap to the best plan."""
    (pooled, excess), (goal, aim) = priced, wish
    order, best = np.argsort(excess, kind="stable"), None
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
