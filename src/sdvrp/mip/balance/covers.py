"""The wanted plans that some columns make, each judged by its true σ."""

import numpy as np

from sdvrp.mip.balance.boxes import Box
from sdvrp.mip.balance.goals import Wanted
from sdvrp.mip.balance.walk import BITS, Step, Walk, Work, walk_on
from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.columns import Measured
from sdvrp.mip.routes.cuts import right_side
from sdvrp.mip.routes.relaxation import Relaxation
from sdvrp.model.plan import Route
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import interpreted
from sdvrp.support.compiled.records import record, records

_EFFORT_AT_ONCE, _EFFORT_OF_A_PLAN = 10_000_000, 500_000


class Covers:
    """The plans in a box whose linear objective lies in a span. That starts at the LP's bound."""

    def __init__(
        self,
        lp: Relaxation,
        columns: Measured,
        excess: Floats,
        box: Box,
        span: tuple[float, float],
    ) -> None:
        partition, (cuts, prices) = lp.partition, lp.priced_cuts
        n, self._partition, self.effort = partition.problem.size, partition, 0
        ranks = _ranks(partition, columns.items)
        order = np.lexsort((excess, first := ranks.min(axis=1)))
        masks = _masks(ranks[order], n)
        sizes = np.bitwise_count(masks).sum(axis=1, dtype=np.int64)
        walk = record(Walk, routes=box.routes, most_visits=sizes.max(initial=0))
        (walk.low, walk.high), (walk.least_sigma, walk.most_sigma) = box.mean, box.sigma
        walk.bound, walk.limit = span
        steps, spare = records(Step, n + 1), np.zeros((n + 1, 2, len(cuts)))
        steps[0].left, steps[0].ceiling = n, walk.limit
        spare[0] = cuts.sum(axis=1), interpreted(right_side)(cuts.sum(axis=1))
        vehicles = [each.count or box.routes for each in partition.problem.vehicles]
        self._work = Work(
            starts=np.searchsorted(first[order], np.arange(n + 1)),
            masks=masks,
            excess=excess[order],
            sizes=sizes,
            columns=columns.take(order),
            weights=lp.item_weights(cuts),
            prices=prices,
            steps=steps,
            covered=np.zeros((n + 1, masks.shape[1]), np.int64),
            spare=spare,
            available=np.r_[np.full(partition.first_vehicle, 2**40), vehicles],
            walk=walk,
        )

    @property
    def is_complete(self) -> bool:
        return bool(self._work.walk.depth < 0)

    def advance(self, wanted: Wanted, effort: float) -> list[Route]:
        """Go on for a while. Returns the routes of the next wanted plan, if it is met."""
        work = self._work
        work.walk.effort = granted = int(min(effort, _EFFORT_AT_ONCE))
        is_found = walk_on(work, wanted)
        self.effort += granted - int(work.walk.effort) + _EFFORT_OF_A_PLAN * is_found
        taken = work.steps["column"][: work.walk.depth + 1] - 1
        return self._partition.routes(work.columns.items[taken]) if is_found else []


def _ranks(partition: Partition, items: Integers) -> Integers:
    """Each item's place in the order of branching, or n if it is no visit.

    Next comes the customer with the fewest columns left, which tends to finish one cluster first.
    """
    n, nodes = partition.problem.size, partition.nodes[items]
    rank, left = np.full(n + 1, n), nodes
    for place in range(n):
        counts = np.bincount(left.ravel(), minlength=n + 1)[1:]
        customer = 1 + np.where(rank[1:] == n, counts, np.inf).argmin()
        rank[customer], left = place, left[(left != customer).all(axis=1)]
    return rank[nodes]


def _masks(ranks: Integers, n: int) -> Integers:
    bits = np.zeros((n + 1, 1 + n // BITS), np.int64)
    bits[np.arange(n), np.arange(n) // BITS] = 1 << np.arange(n) % BITS
    return np.bitwise_or.reduce(bits[ranks], axis=1)
