"""The depth-first walk over the plans that some columns make.

A plan's objective is at least the LP's bound, plus the excess of each of its columns, plus the
price of what it leaves unused of each cut. Once the gap is small, few beginnings stay within it.
"""

import math

from sdvrp.mip.balance.goals import Wanted, ceiling_at
from sdvrp.mip.routes.columns import Measured
from sdvrp.mip.routes.cuts import coefficient, right_side
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records

BITS = 62
# Effort is counted in columns looked at.
_EFFORT_OF_A_STEP = 20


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
    """How far the walk has come, and the box and the span of objectives that it keeps to."""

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


class Work(Bundle):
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


@kernel
def walk_on(work: Work, wanted: Wanted) -> bool:
    """True at a wanted plan, whose columns lie just before those of the steps."""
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
def _next_column(work: Work, step: Step) -> int:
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
def _extend(work: Work, wanted: Wanted, column: int) -> bool:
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
    while covered[step.customer // BITS] >> step.customer % BITS & 1:
        step.customer += 1
    step.column = work.starts[step.customer]
    return walk.bound + step.excess + step.unused < step.ceiling


@inline
def _unused(work: Work, column: int) -> float:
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
def _use(work: Work, column: int, times: int) -> bool:
    """Take a column's vehicles, or give them back. False if the fleet has too few."""
    is_available = True
    for item in work.columns.items[column]:
        work.available[item] -= times
        is_available &= work.available[item] >= 0
    return is_available
