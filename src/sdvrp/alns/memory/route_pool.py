"""The routes of good plans, kept so that set partitioning can recombine them.

Paired routes are kept as one entry, so that every entry serves its customers in full.
"""

import math

import numpy as np

from sdvrp.alns.draft import NOBODY, Draft
from sdvrp.alns.draft.encoding import Rows, blank_rows, write_route
from sdvrp.alns.draft.links import Route
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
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


class Pool(Bundle):
    """A hash table by customers and vehicles. The entry from the better plan wins a clash."""

    entries: Records[Entry]
    rows: Rows
    margins: Floats
    """One number: it takes a candidate that costs at most this much more than the current plan."""


def empty_pool(wanted: bool, margin: float) -> Pool:
    entries = records(Entry, _ENTRIES if wanted else 0)
    entries["rank"] = np.inf
    rows = blank_rows(len(entries), _MOST_VISITS + 1)
    return Pool(entries, rows, np.array([margin if wanted else -math.inf]))


def best_entries(pool: Pool, most: int) -> Integers:
    used = np.flatnonzero(np.isfinite(pool.entries["rank"]))
    return used[np.argsort(pool.entries["rank"][used], kind="stable")[:most]]


@kernel
def pool_changed_routes(pool: Pool, plan: Draft, rank: float, balancing: bool) -> None:
    problem, portions = plan.problem, plan.problem.portions
    for slot in plan.changed.items[: plan.changed.size()]:
        route, partner = plan.routes[slot], _partner(plan, slot)
        key, cost, stops = route.key, _cost(route), route.stops
        work, squares = route.work, route.work**2
        if route.split != NOBODY:
            key ^= partner.key ^ portions[route.split, problem.share_steps].key
            for index in range(route.split, len(plan.visits), problem.twin):
                key ^= portions[route.split, plan.visits[index].steps].key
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
            entry.routes = 1 + (route.split != NOBODY)
            end = write_route(plan.visits, route, rows, 0)
            if route.split != NOBODY:
                write_route(plan.visits, partner, rows, end)
        if entry.key == key:
            entry.rank = min(entry.rank, rank)


@inline
def _partner(plan: Draft, slot: int) -> Route:
    """The route that shares a customer with this one, or else itself."""
    customer = plan.routes[slot].split
    first, second = plan.visits[customer], plan.visits[customer + plan.problem.twin]
    return plan.routes[first.slot + second.slot - slot if customer != NOBODY else slot]


@inline
def _cost(route: Route) -> float:
    return math.inf if route.is_barred else route.cost + route.correction
