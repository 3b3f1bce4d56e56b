"""The cheapest plan that a pool of routes can make: what the ALNS asks of HiGHS."""

import math

import numpy as np

from sdvrp.arrays import Floats, Integers
from sdvrp.compiled import clock
from sdvrp.mip.highs import Status, add_rows, new_highs, run, run_mip, solution
from sdvrp.mip.partition import Partition, chosen
from sdvrp.problem import Problem

_FIRST_COLUMNS, _GROWTH = 100, 2
_COLUMNS_WITHOUT_A_CLOCK = 400
_QUICK = {
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_max_nodes": 100,
}


def cheapest_cover(
    problem: Problem,
    customers: Integers,
    vehicles: Integers,
    costs: Floats,
    cutoff: float,
    seconds: float = math.inf,
) -> Integers | None:
    """Columns that serve each customer once for less than `cutoff`, if HiGHS soon finds any.

    A column is a route or two paired routes, and the most promising come first. Its row of
    `customers` is padded with 0, and its row of vehicle types with −1.
    """
    partition, deadline, best = (
        Partition(problem.with_rules(share_steps=1)),
        clock() + seconds,
        None,
    )
    items = np.hstack([customers, np.where(vehicles < 0, 0, partition.first_vehicle + vehicles)])
    bound, excess = _relax(partition, items, costs, clock() + seconds / 2)
    count = _FIRST_COLUMNS + problem.size
    while len(useful := np.flatnonzero(bound + excess < cutoff)) and clock() < deadline:
        # Those from the best plans hold a solution, and those that the LP likes hold surprises.
        liked = useful[np.argsort(excess[useful], kind="stable")]
        picked, started = np.union1d(useful[:count], liked[:count]), clock()
        highs = partition.model(items[picked], costs[picked], **_QUICK)
        run_mip(highs, cutoff=cutoff, seconds=deadline - clock())
        values = solution(highs)
        if values is not None and values @ costs[picked] < cutoff:
            best, cutoff = picked[chosen(values)], float(values @ costs[picked]) * (1 - 1e-9)
        if seconds == math.inf:
            is_last = count >= _COLUMNS_WITHOUT_A_CLOCK
        else:  # the next model would take several times as long as this one
            is_last = deadline - clock() < 2 * (clock() - started)
        if is_last or count >= len(useful):
            break
        count *= _GROWTH
    return best


def _relax(
    partition: Partition, items: Integers, costs: Floats, deadline: float
) -> tuple[float, Floats]:
    """The LP's bound and each column's reduced cost. Columns enter only once they would help."""
    highs, outside = new_highs(presolve="off"), np.ones(len(costs), dtype=bool)
    add_rows(highs, partition.lower, partition.upper)
    entering, excess = (
        np.arange(min(len(costs), _FIRST_COLUMNS + 4 * partition.problem.size)),
        costs * 0,
    )
    while len(entering):
        outside[entering] = False
        partition.add_columns(highs, items[entering], costs[entering])
        highs.setOptionValue("time_limit", highs.getRunTime() + max(deadline - clock(), 0))
        if run(highs) != Status.kOptimal:
            return -math.inf, excess
        prices = partition.item_prices(np.array(highs.getSolution().row_dual))
        excess = costs - prices[items].sum(axis=1)
        helpful = np.flatnonzero(outside & (excess < -1e-6))
        entering = helpful[np.argsort(excess[helpful], kind="stable")[: 2 * _FIRST_COLUMNS]]
    return highs.getInfo().objective_function_value, excess
