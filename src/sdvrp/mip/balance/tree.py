"""The tree of boxes, searched best first."""

import heapq
import math
from functools import cache, partial
from itertools import count

import numpy as np

from sdvrp.mip.balance.boxes import Box, Side
from sdvrp.mip.balance.branching import Node, first_pairs
from sdvrp.mip.balance.goals import Goal
from sdvrp.mip.balance.node import NodeSolver
from sdvrp.mip.partition import Partition
from sdvrp.mip.proof import Stopped
from sdvrp.mip.routes.columns import Columns, Measured
from sdvrp.mip.routes.relaxation import Relaxation
from sdvrp.mip.scale import cost_scale
from sdvrp.model.problem import Problem
from sdvrp.recourse.limits import least_vehicles, most_vehicles

_ANYTHING = Side(0, math.inf)
# The rest of the memory is for the work on one node.
_PART_FOR_WAITING = 0.5


class Tree:
    """Offers the goal each plan of these routes that it wants. None costs below `least_cost`."""

    def __init__(
        self, problem: Problem, routes: Measured, goal: Goal, least_cost: float, memory_gb: float
    ) -> None:
        self._problem, self._goal, self._memory_gb = problem, goal, memory_gb
        self._waiting: list[tuple[float, int, Node]] = []
        self._numbers, self._partition = count(), cache(partial(_with_just, problem))
        fewest = max(least_vehicles(problem), problem.rules.min_vehicles or 1)
        root = Node(
            bound=goal.wanted(0).cost_weight * least_cost,
            least_cost=least_cost,
            box=Box(fewest, _ANYTHING, _ANYTHING),
            pool=routes,
            which=np.arange(len(routes.costs), dtype=np.int32),
            cuts=np.zeros((0, problem.size + 1)),
            pairs=first_pairs(problem),
            or_more_routes=True,
        )
        self._add([root])

    def search(self, most_nodes: float = math.inf) -> None:
        while self._waiting and most_nodes > 0:
            self._goal.report(self._waiting[0][0], f"{len(self._waiting):,} open box(es)")
            self._goal.check()
            free, node = self._free_gb(), heapq.heappop(self._waiting)[-1]
            if node.or_more_routes:
                self._add(self._by_routes(node))
            else:
                partition = self._partition(node.box.routes)
                self._add(NodeSolver(node, partition, self._goal).solve(free))
            most_nodes -= 1
        self._goal.report(self._waiting[0][0] if self._waiting else math.inf, "boxes searched")

    def _add(self, nodes: list[Node]) -> None:
        for node in nodes:
            heapq.heappush(self._waiting, (node.bound, -next(self._numbers), node))

    def _by_routes(self, node: Node) -> list[Node]:
        """The plans with just the box's number of routes, and those with more. Cost bounds both."""
        problem, routes, wanted = self._problem, node.box.routes, self._goal.wanted(math.inf)
        if routes > most_vehicles(problem) or node.bound >= wanted.ceiling(0):
            return []
        if wanted.cost_weight:
            most_cost = wanted.ceiling(0) / wanted.cost_weight
            partition = Partition(problem.with_rules(min_vehicles=routes))
            columns = Columns(node.pool.items[node.which], node.pool.costs[node.which])
            lp = Relaxation(partition, columns, self._goal.check, cost_scale(problem))
            if any(bound >= most_cost for bound in lp.optimise()):
                return []
            least_cost = max(node.least_cost, lp.bound)
            node = node._replace(
                bound=wanted.cost_weight * least_cost,
                least_cost=least_cost,
                which=node.which[lp.discard(most_cost)],
            )
        more = node._replace(box=node.box._replace(routes=routes + 1))
        return [more, node._replace(or_more_routes=False)]

    def _free_gb(self) -> float:
        held = {id(a): a.nbytes for *_, node in self._waiting for a in (node.which, *node.pool)}
        free = _PART_FOR_WAITING * self._memory_gb - sum(held.values()) / 1e9
        if free < 0:
            raise Stopped(f"The boxes that could matter outgrow {self._memory_gb:g} GB.")
        return free


def _with_just(problem: Problem, routes: int) -> Partition:
    return Partition(problem.with_rules(min_vehicles=routes, max_vehicles=routes))
