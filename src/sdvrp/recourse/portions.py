"""The demand of each visit that a plan can hold, as kernels take it, and memos keyed by visits."""

from typing import NamedTuple

import numpy as np

from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.recourse.day_kinds import DayKinds, day_kinds
from sdvrp.recourse.limits import load_limit, variances_between_kinds
from sdvrp.support.compiled import inline
from sdvrp.support.compiled.records import Records, records

_KEY_RANGE = 2**60 - 93  # a prime, and small enough that hashing never overflows
_MEMOS = 2**18


class Portion:
    """A visit to some customer with some share."""

    node: int
    load: float
    no_demand: float
    key: int
    """A random number, from which the hash of a route is made."""
    variance: float
    """The sum over a route that keeps the limit on load is at least the variance of its demand."""
    row: int
    """Of its orders on each kind of day."""


class Portions(NamedTuple):
    grid: Records[Portion]
    """By node and steps of the share. A portion of no steps is nothing."""
    by_kind: DayKinds


def portions_of(problem: Problem) -> Portions:
    law, all_steps = problem.demand, problem.rules.share_steps
    shares = np.arange(all_steps + 1) / all_steps
    by_kind = day_kinds(law, [Visit(c, share) for c in problem.customers for share in shares[1:]])
    grid = records(Portion, problem.size + 1, all_steps + 1)
    grid["node"], grid["load"] = (
        np.arange(len(grid))[:, None],
        np.outer(problem.means[: len(grid)], shares),
    )
    parts, orders = grid[1:, 1:], by_kind.orders[1:]
    parts["row"] = 1 + np.arange(len(orders)).reshape(parts.shape)
    parts["key"] = np.random.default_rng(0).integers(_KEY_RANGE, size=grid[1:].shape)[:, 1:]
    for name in ("no_demand", "variance"):
        parts[name] = (orders[name] @ law.chances).reshape(parts.shape)
    # The kinds move all visits together. By Cauchy and Schwarz, that adds at most this.
    swings = variances_between_kinds(law) / np.where(law.means > 0, law.means, 1)
    if swings.any():
        most_load = min(load_limit(problem, problem.capacity), law.means.sum())
        parts["variance"] += most_load * np.outer(swings, shares[1:])
    return Portions(grid, by_kind)


@inline
def ordered_key(key: int, portion: Portion) -> int:
    """The hash of some visits in their order, with one more."""
    return (5 * key + portion.key) % _KEY_RANGE


class Memo:
    """A figure that took long to work out. The memo for a hash is `memos[key % len(memos)]`."""

    key: int
    value: float


def empty_memos() -> Records[Memo]:
    return records(Memo, _MEMOS)
