"""Between rounds, the search goes on from the best plan that its pooled routes can make."""

import math

import numpy as np

from sdvrp.alns.draft.encoding import served, to_routes
from sdvrp.alns.engine import Engine
from sdvrp.plan import Plan

_MOST_COLUMNS = 15_000
# With less than this, loading HiGHS would take longer than the search did.
_FEWEST_ITERATIONS, _FEWEST_SECONDS = 2000, 0.01


def recombine(engine: Engine, seconds: float = math.inf) -> None:
    entries, rows = engine.search.pool
    columns = min(_MOST_COLUMNS, np.isfinite(entries["plan_cost"]).sum())
    if not columns or seconds < _FEWEST_SECONDS or engine.iteration < _FEWEST_ITERATIONS:
        return
    from sdvrp.mip.pool import cheapest_cover

    picked = np.argsort(entries["plan_cost"], kind="stable")[:columns]
    cutoff = math.inf if engine.best.breach else engine.best.cost * (1 - 1e-9)
    customers, vehicles = served(rows[picked])
    costs = entries["cost"][picked]
    cover = cheapest_cover(engine.problem, customers, vehicles, costs, cutoff, seconds)
    if cover is not None:
        engine.start(
            Plan(r for entry in picked[cover] for r in to_routes(engine.problem, rows[entry]))
        )
