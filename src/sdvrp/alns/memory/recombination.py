"""The best plan that the pooled routes can make, by set partitioning."""

import numpy as np

from sdvrp.alns.draft.encoding import served, to_routes
from sdvrp.alns.memory.route_pool import Pool
from sdvrp.plan import Plan
from sdvrp.problem import Problem

_MOST_COLUMNS = 15_000


def recombine(problem: Problem, pool: Pool, cutoff: float, seconds: float) -> Plan | None:
    """A plan that costs less than the cutoff, if one is found in time."""
    entries, rows = pool
    columns = min(_MOST_COLUMNS, np.isfinite(entries["plan_cost"]).sum())
    if not columns:
        return None
    from sdvrp.mip.pool import cheapest_cover

    picked = np.argsort(entries["plan_cost"], kind="stable")[:columns]
    customers, vehicles = served(rows[picked])
    cover = cheapest_cover(problem, customers, vehicles, entries["cost"][picked], cutoff, seconds)
    if cover is None:
        return None
    return Plan(route for entry in picked[cover] for route in to_routes(problem, rows[entry]))
