"""The cheapest plan that a pool of routes can make: what the ALNS asks of HiGHS."""

import math

import numpy as np

from sdvrp.mip.highs import Highs, Refused, Status, add_rows, run, run_mip, solution
from sdvrp.mip.partition import Partition, chosen
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import clock

_FIRST_COLUMNS, _GROWTH = 100, 2
_COLUMNS_WITHOUT_A_CLOCK = 400
_QUICK = {
    "presolve": "off",
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_max_nodes": 100,
}


class PooledRoutes:
    """Columns that each are a route or two paired routes, the most promising first, and their LP.

    A column's row of `customers` is padded with 0, and its row of vehicle types with −1.
    """

    def __init__(
        self,
        problem: Problem,
        customers: Integers,
        vehicles: Integers,
        costs: Floats,
        deadline: float,
    ) -> None:
        self.partition, self.deadline = Partition(problem.with_rules(share_steps=1)), deadline
        types = np.where(vehicles < 0, 0, self.partition.first_vehicle + vehicles)
        self.items, self.unit = np.hstack([customers, types]), float(np.median(costs)) / 100 or 1.0
        self.costs = costs / self.unit
        try:
            bound, excess, earnings = _relax(self.partition, self.items, self.costs, deadline)
        except Refused:  # the search goes on without it
            bound, excess, earnings = -math.inf, 0 * costs, 0.0 * self.partition.nodes
        self.earnings = earnings * self.unit
        self.bound, self.excess = bound * self.unit, excess * self.unit

    def cheapest_cover(self, cutoff: float) -> Integers | None:
        """Columns that serve each customer once for less than this, if HiGHS soon finds any."""
        items, costs, deadline, best = self.items, self.costs, self.deadline, None
        count = _FIRST_COLUMNS + self.partition.problem.size
        while (
            len(useful := np.flatnonzero(self.bound + self.excess < cutoff)) and clock() < deadline
        ):
            # Those from the best plans hold a solution, and those that the LP likes hold surprises.
            liked = useful[np.argsort(self.excess[useful], kind="stable")]
            picked, started = np.union1d(useful[:count], liked[:count]), clock()
            try:
                highs = self.partition.model(items[picked], costs[picked], **_QUICK)
            except Refused:
                break
            run_mip(highs, cutoff=cutoff / self.unit, seconds=deadline - clock())
            values = solution(highs)
            if values is not None and (cost := float(self.unit * values @ costs[picked])) < cutoff:
                best, cutoff = picked[chosen(values)], cost * (1 - 1e-9)
            if deadline == math.inf:
                is_last = count >= _COLUMNS_WITHOUT_A_CLOCK
            else:  # the next model would take several times as long as this one
                is_last = deadline - clock() < 2 * (clock() - started)
            if is_last or count >= len(useful):
                break
            count *= _GROWTH
        return best


def _relax(
    partition: Partition, items: Integers, costs: Floats, deadline: float
) -> tuple[float, Floats, Floats]:
    """The LP's bound, reduced costs and prices of items. A column enters once it would help."""
    highs, outside = Highs(presolve="off"), np.ones(len(costs), dtype=bool)
    add_rows(highs, partition.lower, partition.upper)
    entering = np.arange(min(len(costs), _FIRST_COLUMNS + 4 * partition.problem.size))
    excess, prices = 0 * costs, 0.0 * partition.nodes
    while len(entering):
        outside[entering] = False
        partition.add_columns(highs, items[entering], costs[entering])
        highs.set_options(time_limit=highs.getRunTime() + max(deadline - clock(), 0))
        status = run(highs)
        if status == Status.kInfeasible and outside.any():
            entering = np.flatnonzero(outside)[: 3 * (~outside).sum()]
            continue
        if status != Status.kOptimal:
            return -math.inf, excess, prices
        prices = partition.item_prices(np.array(highs.getSolution().row_dual))
        excess = costs - prices[items].sum(axis=1)
        helpful = np.flatnonzero(outside & (excess < -1e-6))
        entering = helpful[np.argsort(excess[helpful], kind="stable")[: 2 * _FIRST_COLUMNS]]
    return highs.getInfo().objective_function_value, excess, prices
