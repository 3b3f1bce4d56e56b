"""The wanted plans that some columns make, found depth first and judged by their true σ.

A plan's objective is at least the LP's bound, plus the excess of each of its columns, plus the
price of what it leaves unused of each cut. Once the gap is small, few beginnings stay within it.
"""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.arrays import Floats, Integers
from sdvrp.compiled import inline, interpreted, kernel
from sdvrp.compiled.records import Records, record, records
from sdvrp.compiled.references import by_reference
from sdvrp.mip.balance.boxes import Box
from sdvrp.mip.balance.goals import Wanted, ceiling_at
from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.cuts import coefficient, right_side
from sdvrp.mip.routes.listing import Measured
from sdvrp.mip.routes.relaxation import Relaxation
from sdvrp.plan import Route

_BITS = 62
# Effort is counted in columns looked at.
_EFFORT_AT_ONCE, _EFFORT_OF_A_STEP, _EFFORT_OF_A_PLAN = 10_000_000, 20, 500_000


class Step:
    """The columns chosen so far, and how far the choice of the next has come."""

    customer: int
    """The first in the order of branching whom they leave out."""
    column: int
    left: int
    routes: int
    excess: float
    unused: float
    """The least price of what they leave unused of the cuts."""
    cost: float
    centre: float
    squares: float
    """Their mean measure, and the sum of the squared distances from it."""
    ceiling: float


class Walk:
    depth: int
    effort: int
    routes: int
    most_visits: int
    bound: float
    limit: float
    low: float
    high: float
    least_sigma: float
    most_sigma: float


class _Work(NamedTuple):
    starts: Integers
    """Where the columns begin that have this customer first. They ascend in excess."""
    masks: Integers
    excess: Floats
    sizes: Integers
    columns: Measured
    weights: Floats
    """Of each item in each cut."""
    prices: Floats
    steps: Records[Step]
    covered: Integers
    spare: Floats
    """At each depth and for each cut: the weight that is left, and the right side that is."""
    available: Integers
    """For each item, how many more of it a plan may have."""
    walk: Walk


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
        self._work = _Work(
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
        is_found = _walk(work, wanted)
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
    bits = np.zeros((n + 1, 1 + n // _BITS), np.int64)
    bits[np.arange(n), np.arange(n) // _BITS] = 1 << np.arange(n) % _BITS
    return np.bitwise_or.reduce(bits[ranks], axis=1)


@kernel
def _walk(work: _Work, wanted: Wanted) -> bool:
    """True at a wanted plan, whose columns lie just before those of the steps."""
    work = by_reference(work)
    walk = work.walk
    while walk.depth >= 0 and walk.effort > 0:
        step = work.steps[walk.depth]
        column = _next_column(work, step)
        if column < 0:
            walk.depth -= 1
            if walk.depth >= 0:
                _use(work, work.steps[walk.depth].column - 1, -1)
        elif _extend(work, wanted, column):
            onward = work.steps[walk.depth + 1]
            is_available = _use(work, column, 1)
            if is_available and onward.left:
                walk.depth += 1
                continue
            _use(work, column, -1)
            sigma = math.sqrt(onward.squares / walk.routes)
            objective = wanted.cost_weight * onward.cost + wanted.sigma_weight * sigma
            if is_available and objective < ceiling_at(wanted, sigma):
                return True
    return False


@inline
def _next_column(work: _Work, step: Step) -> int:
    """The next that serves the step's customer and nobody twice, or −1."""
    masks, excess, covered = work.masks, work.excess, work.covered[work.walk.depth]
    room = step.ceiling - work.walk.bound - step.excess - step.unused
    column, end, common = step.column, work.starts[step.customer + 1], 1
    while common and column < end and excess[column] < room:
        common = masks[column, 0] & covered[0]
        for word in range(1, len(covered)):
            common |= masks[column, word] & covered[word]
        column += 1
    work.walk.effort -= column - step.column + _EFFORT_OF_A_STEP
    step.column = column
    return -1 if common else column - 1


@inline
def _extend(work: _Work, wanted: Wanted, column: int) -> bool:
    """Fill in the next step. False if no wanted plan of the box begins so."""
    walk, depth = work.walk, work.walk.depth
    work.steps[depth + 1] = work.steps[depth]
    step = work.steps[depth + 1]
    for measure in work.columns.figures[column]:
        if not math.isnan(measure):  # Welford's update, which loses no digits
            step.routes, before = step.routes + 1, measure - step.centre
            step.centre += before / step.routes
            step.squares += before * (measure - step.centre)
    step.left -= work.sizes[column]
    to_come = walk.routes - step.routes
    if not to_come <= 2 * step.left <= 2 * to_come * walk.most_visits:
        return False
    # The routes to come must make up for how far these lie from the box.
    outside = max(walk.low - step.centre, step.centre - walk.high, 0.0) if to_come else 0.0
    sigma = math.sqrt(step.squares / walk.routes + outside**2 * step.routes / max(to_come, 1))
    sigma = max(sigma - 1e-12 * walk.high, walk.least_sigma)
    step.ceiling = min(walk.limit, ceiling_at(wanted, sigma))
    step.excess += work.excess[column]
    if sigma > walk.most_sigma or walk.bound + step.excess + step.unused >= step.ceiling:
        return False
    step.cost, step.unused = step.cost + work.columns.costs[column], _unused(work, column)
    covered = work.covered[depth + 1]
    for word in range(len(covered)):
        covered[word] = work.covered[depth, word] | work.masks[column, word]
    while covered[step.customer // _BITS] >> step.customer % _BITS & 1:
        step.customer += 1
    step.column = work.starts[step.customer]
    return walk.bound + step.excess + step.unused < step.ceiling


@inline
def _unused(work: _Work, column: int) -> float:
    """The customers who are left will take at least their weight, rounded up, of each cut."""
    before, after = work.spare[work.walk.depth], work.spare[work.walk.depth + 1]
    cuts, price = len(work.prices), 0.0
    work.walk.effort -= 2 * cuts
    for cut in range(cuts):
        after[0, cut] = 0.0
    for item in work.columns.items[column]:
        for cut in range(cuts if item else 0):
            after[0, cut] += work.weights[item, cut]
    for cut in range(cuts):
        weight = after[0, cut]
        after[0, cut], after[1, cut] = before[0, cut] - weight, before[1, cut] - coefficient(weight)
        price += work.prices[cut] * max(right_side(after[0, cut]) - after[1, cut], 0.0)
    return price


@inline
def _use(work: _Work, column: int, times: int) -> bool:
    """Take a column's vehicles, or give them back. False if the fleet has too few."""
    is_available = True
    for item in work.columns.items[column]:
        work.available[item] -= times
        is_available &= work.available[item] >= 0
    return is_available
