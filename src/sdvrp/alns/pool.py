"""The routes of good plans, kept so that set partitioning can recombine them."""

from typing import NamedTuple

import numpy as np

from sdvrp.alns.records import Records, records
from sdvrp.alns.rows import Rows, blank_rows, write_route
from sdvrp.alns.state import Draft
from sdvrp.compiled import inline

_ENTRIES = 2**16
_LONGEST_ROUTE = 30


class Entry:
    key: int
    cost: float
    plan_cost: float
    """The cost of the best plan that held this route: infinite for an empty entry."""


class Pool(NamedTuple):
    """A hash table by set of visits, in which the route from the better plan wins a clash."""

    entries: Records[Entry]
    rows: Rows


def empty_pool(customers: int, wanted: bool) -> Pool:
    entries = records(Entry, _ENTRIES if wanted else 0)
    entries["plan_cost"] = np.inf
    return Pool(entries, blank_rows(len(entries), min(customers, _LONGEST_ROUTE) + 1))


@inline
def pool_changed_routes(pool: Pool, plan: Draft) -> None:
    for slot in plan.changed[: plan.totals.changed]:
        route = plan.routes[slot]
        if 0 < route.stops < pool.rows.shape[1]:
            key, cost = route.key + route.vehicle, route.length + route.recourse + route.correction
            position = key % len(pool.entries)
            entry = pool.entries[position]
            if cost < entry.cost if entry.key == key else plan.totals.cost < entry.plan_cost:
                entry.key, entry.cost = key, cost
                write_route(plan.visits, route, pool.rows[position], 0)
            if entry.key == key:
                entry.plan_cost = min(entry.plan_cost, plan.totals.cost)
