"""Lists the plans that pooled routes can make, depth first, and keeps the best.

A plan's objective is about the LP's bound plus the excess, or reduced cost, of its routes. So only
covers with little excess are listed, and each is judged by its true cost and σ, which no linear
model could do.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sdvrp.alns.draft.score import Aim, imbalance
from sdvrp.model.problem import Problem
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, records


class Sums:
    """Of one column, or of those chosen so far."""

    excess: float
    cost: float
    work: float
    squares: float
    routes: int
    served: int


class Depth:
    fitting: int
    """How many columns fit beside those chosen."""
    customer: int
    """Whom the next column must serve; 0 until that is decided."""
    tried: int
    chosen: int


class Goal:
    reach: float
    """The most excess that a plan may have."""
    objective: float
    """To beat."""
    min_routes: int
    max_routes: int
    effort: float
    """How many more steps it may take."""
    found: int
    """The number of columns in the best plan."""


class Cover(Bundle):
    """The columns, by ascending excess, and room to work."""

    columns: Records[Sums]
    customers: Integers
    vehicles: Integers
    masks: NDArray[np.uint64]
    goal: Goal
    spare: Integers
    """The vehicles left of each type. The last entry takes the −1 that pads `vehicles`."""
    sums: Records[Sums]
    levels: Records[Depth]
    fitting: NDArray[np.int32]
    choices: Integers
    """For each customer, how many of the fitting columns serve it."""
    least: Floats
    """Its least share of any of their excesses."""
    best: Integers


def cover(
    problem: Problem, columns: Records[Sums], customers: Integers, vehicles: Integers, goal: Goal
) -> Cover:
    size = problem.size
    masks = np.zeros((len(columns), size // 64 + 1), np.uint64)
    for served in customers.T:
        bits = (served > 0).astype(np.uint64) << (served % 64).astype(np.uint64)
        masks[np.arange(len(masks)), served // 64] |= bits
    fitting = np.empty((size + 1, len(columns)), np.int32)
    fitting[0], levels = np.arange(len(columns)), records(Depth, size + 1)
    levels[0].fitting = len(columns)
    choices, best = np.zeros((2, size + 1), np.int64)
    spare = np.array([*(each.count or 2 * size for each in problem.vehicles), 4 * size])
    return Cover(
        columns,
        customers,
        vehicles,
        masks,
        goal,
        spare,
        records(Sums, size + 1),
        levels,
        fitting,
        choices,
        np.zeros(size + 1),
        best,
    )


@kernel
def list_covers(cover: Cover, aim: Aim) -> None:
    """Until all within reach are listed, or the effort is spent."""
    depth = 0
    while depth >= 0 and cover.goal.effort > 0:
        level = cover.levels[depth]
        if level.customer:
            _use_vehicles(cover, level.chosen, -1)
        else:
            level.customer, level.tried = _hardest_customer(cover, depth), 0
        if not (level.customer and _choose_next(cover, depth)):
            depth -= 1
        elif cover.sums[depth + 1].served == len(cover.choices) - 1:
            _judge(cover, depth + 1, aim)
        else:
            depth += 1
            _list_fitting(cover, depth)


@kernel
def _hardest_customer(cover: Cover, depth: int) -> int:
    """The one whom the fewest columns serve, or 0 if no plan within reach goes on from here."""
    choices, least, sums = cover.choices, cover.least, cover.sums[depth]
    for customer in range(len(choices)):
        choices[customer], least[customer] = 0, math.inf
    for index in cover.fitting[depth, : cover.levels[depth].fitting]:
        column = cover.columns[index]
        share = column.excess / column.served
        for customer in cover.customers[index, : column.served]:
            choices[customer], least[customer] = choices[customer] + 1, min(least[customer], share)
    cover.goal.effort -= 6 * cover.levels[depth].fitting + 2 * len(choices)
    hardest, served, excess, choices[0] = 0, sums.served, sums.excess, 2**62
    for customer in range(1, len(choices)):
        if choices[customer]:
            served, excess = served + 1, excess + least[customer]
            hardest = customer if choices[customer] < choices[hardest] else hardest
    return hardest if served == len(choices) - 1 and excess <= cover.goal.reach else 0


@inline
def _choose_next(cover: Cover, depth: int) -> bool:
    level, before, after = cover.levels[depth], cover.sums[depth], cover.sums[depth + 1]
    word, bit = level.customer >> 6, np.uint64(1) << np.uint64(level.customer & 63)
    while level.tried < level.fitting:
        level.chosen, level.tried = cover.fitting[depth, level.tried], level.tried + 1
        if cover.masks[level.chosen, word] & bit:
            if _use_vehicles(cover, level.chosen, 1):
                column = cover.columns[level.chosen]
                after.excess, after.cost = before.excess + column.excess, before.cost + column.cost
                after.work = before.work + column.work
                after.squares = before.squares + column.squares
                after.routes = before.routes + column.routes
                after.served = before.served + column.served
                return True
            _use_vehicles(cover, level.chosen, -1)
    return False


@inline
def _use_vehicles(cover: Cover, index: int, sign: int) -> bool:
    one, other = cover.vehicles[index, 0], cover.vehicles[index, 1]
    cover.spare[one] -= sign
    cover.spare[other] -= sign
    return min(cover.spare[one], cover.spare[other]) >= 0


@kernel
def _list_fitting(cover: Cover, depth: int) -> None:
    above, masks, count = cover.levels[depth - 1], cover.masks, 0
    room = cover.goal.reach - cover.sums[depth].excess
    for index in cover.fitting[depth - 1, : above.fitting]:
        if cover.columns[index].excess > room:
            break
        clash = masks[index, 0] & masks[above.chosen, 0]
        for word in range(1, masks.shape[1]):
            clash |= masks[index, word] & masks[above.chosen, word]
        cover.fitting[depth, count] = index
        count += clash == 0
    cover.goal.effort -= above.fitting
    cover.levels[depth].fitting, cover.levels[depth].customer = count, 0


@inline
def _judge(cover: Cover, depth: int, aim: Aim) -> None:
    sums, goal = cover.sums[depth], cover.goal
    sigma = imbalance(sums.work, sums.squares, sums.routes)
    objective = aim.cost_weight * sums.cost + aim.imbalance_weight * sigma
    is_allowed = goal.min_routes <= sums.routes <= goal.max_routes and sigma <= aim.max_imbalance
    if is_allowed and objective < goal.objective:
        goal.objective, goal.found = objective, depth
        for level in range(depth):
            cover.best[level] = cover.levels[level].chosen
