"""Now and then, the best plan that the pooled routes of many good plans can make."""

import math

import numpy as np

from sdvrp.alns.rows import to_routes
from sdvrp.alns.run import Run
from sdvrp.plan import Plan

_MOST_ROUTES = 300


def recombine(run: Run, seconds: float) -> None:
    engine, pool = run.engine, run.engine.search.pool
    seconds = min(seconds, run.budget.seconds_left) if run.budget.seconds < math.inf else math.inf
    if seconds < 0.02 or engine.iteration < 1000:
        return
    from sdvrp.mip.partition import cheapest_partition

    quality = pool.entries["plan_cost"]
    chosen = np.argsort(quality, kind="stable")[: min(_MOST_ROUTES, np.isfinite(quality).sum())]
    routes = [next(to_routes(engine.problem, pool.rows[entry])) for entry in chosen]
    if not routes:
        return
    better = cheapest_partition(
        engine.problem,
        routes,
        pool.entries["cost"][chosen],
        cutoff=engine.best.cost - 1e-6,
        seconds=seconds,
        mip_max_nodes=200,
    )
    if better:
        engine.start(Plan(better))
