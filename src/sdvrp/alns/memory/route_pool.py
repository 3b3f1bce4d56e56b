"""The routes of good plans, kept so that set partitioning can recombine them.

Paired routes are kept as one entry, so that every entry serves its customers in full.
"""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.alns.draft.encoding import Rows, blank_rows, write_route
from sdvrp.alns.draft.state import Draft, Route, State
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import inline, inner
from sdvrp.support.compiled.records import Records, records

_ENTRIES = 2**16
_MOST_VISITS = 40


class Entry:
    key: int
    cost: float
    routes: int
    work: float
    squares: float
    rank: float
    """The objective of the best plan that served these customers together: infinite if unused."""


class Pool(NamedTuple):
    """A hash table by customers and vehicles. The entry from the better plan wins a clash."""

    entries: Records[Entry]
    rows: Rows


def empty_pool(wanted: bool) -> Pool:
    entries = records(Entry, _ENTRIES if wanted else 0)
    entries["rank"] = np.inf
    return Pool(entries, blank_rows(len(entries), _MOST_VISITS + 1))


def best_entries(pool: Pool, most: int) -> Integers:
    used = np.flatnonzero(np.isfinite(pool.entries["rank"]))
    return used[np.argsort(pool.entries["rank"][used], kind="stable")[:most]]


@inner
def pool_changed_routes(pool: Pool, state: State, rank: float, balancing: bool) -> None:
    plan = state.plan
    for slot in plan.changed[: plan.totals.changed]:
        route, partner = plan.routes[slot], _partner(plan, slot)
        key, cost, stops = route.key, _cost(route), route.stops
        work, squares = route.work, route.work**2
        if route.split:
            key ^= partner.key ^ state.portions[route.split, state.facts.share_steps].key
            for index in range(route.split, len(plan.visits), state.facts.customers):
                key ^= state.portions[route.split, plan.visits[index].steps].key
            key += (1 + partner.vehicle) ** 3
            cost, stops = cost + _cost(partner), stops + partner.stops
            work, squares = work + partner.work, squares + partner.work**2
        key += (1 + route.vehicle) ** 3
        if balancing and work:  # a dearer order may be the fairer
            key += 1009 * int(1e5 * math.log(squares)) + 2**50
        entry, rows = pool.entries[key % len(pool.entries)], pool.rows[key % len(pool.entries)]
        is_better = cost < entry.cost if entry.key == key else rank < entry.rank
        if is_better and cost < math.inf and 0 < stops <= _MOST_VISITS:
            entry.key, entry.cost, entry.work, entry.squares = key, cost, work, squares
            entry.routes, end = 1 + (route.split > 0), write_route(plan.visits, route, rows, 0)
            if route.split:
                write_route(plan.visits, partner, rows, end)
        if entry.key == key:
            entry.rank = min(entry.rank, rank)


@inline
def _partner(plan: Draft, slot: int) -> Route:
    """The route that shares a customer with this one, or else itself."""
    customer = plan.routes[slot].split
    first, second = plan.visits[customer], plan.visits[customer + len(plan.visits) // 2]
    return plan.routes[first.slot + second.slot - slot if customer else slot]


@inline
def _cost(route: Route) -> float:
    return math.inf if route.late else route.cost + route.correction
