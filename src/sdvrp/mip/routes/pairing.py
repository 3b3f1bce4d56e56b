"""Paired routes as one column.

The LP over single routes can pair two routes that have a customer in common, and a cluster's
routes come in countless shares and arrangements that cost almost the same. Joining partners ends
both: of all pairs that serve the same customers with the same vehicles, only the cheapest counts.
Where balance counts, they must have the same measures too.
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.columns import Columns, Measured, measure_classes, stack
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, kernel

_TRIED_AT_ONCE = 2_000_000
_BITS = 62
_PRIME = 2_000_000_011


class _Halves(NamedTuple):
    """The routes that have the same share of the same customer, by ascending excess."""

    routes: Integers
    keys: Integers
    """A code for the vehicle, a bit for each whole customer, then any codes for the measure."""
    costs: Floats
    excess: Floats


class _Table(NamedTuple):
    """The cheapest pair for each key, by open addressing. An empty slot's key is 0."""

    keys: Integers
    costs: Floats
    pairs: NDArray[np.int32]


class Pairing:
    """Joins the routes whose excesses add up to no more than a given reach."""

    def __init__(
        self,
        partition: Partition,
        routes: Columns | Measured,
        excess: Floats,
        check: Callable[[], object],
        *,
        by_measure: bool = True,
    ) -> None:
        n, steps = partition.problem.size, partition.problem.rules.share_steps
        self._routes: Any = routes
        self._excess, self._check = excess, check
        self._codes = np.zeros((len(excess), 0), np.int64)
        if by_measure and isinstance(routes, Measured):  # two codes' sums name both measures
            self._codes = measure_classes(routes.figures[:, 0])[:, None] ** np.array([1, 2])
        self._bits = _item_bits(partition)
        split = reduce(np.maximum, routes.items.T[1:], np.full(len(excess), n, np.int32))
        order = np.argsort(split.astype(np.min_scalar_type(partition.first_vehicle)), kind="stable")
        ends = np.bincount(split, minlength=partition.first_vehicle).cumsum()
        self._whole, *groups = np.split(order, ends[n:-1])
        halves = [self._halves(group) for group in groups]
        self._partners = [
            (customer, halves[first + step], halves[first + steps - 2 - step])
            for customer, first in enumerate(range(0, len(halves), steps - 1), 1)
            for step in range(steps // 2)
        ]

    def reach(self, effort: int, enough: float) -> float:
        """A reach with about `effort` pairs to try, or `enough` if that has not many more."""
        if self._effort(enough) <= 3 * effort:
            return enough
        high = min(enough, 2 * self._excess.max())
        while high > 1e-9 and self._effort(high / 4) > effort:
            high /= 4
        low = high / 4
        for _ in range(5):
            middle = (low + high) / 2
            low, high = (middle, high) if self._effort(middle) <= effort else (low, middle)
        return low

    def columns(self, reach: float, memory_gb: float) -> Any:
        """The routes without a split, and the pairs. None if they do not fit into memory."""
        width, words = 2 * self._routes.items.shape[1], self._bits.shape[1] + self._codes.shape[1]
        free = memory_gb * 1e9 - len(self._excess) * (2 * width + 8 * words + 40)
        room = max(min(int(free / (12 * width + 16 * words + 80)), self._effort(reach)), 0)
        slots, key = 2 * room + 1, np.zeros(words, np.int64)
        keys, pairs = np.zeros((slots, words), np.int64), np.zeros((slots, 2), np.int32)
        table = _Table(keys, np.zeros(slots), pairs)
        for customer, ones, others in self._partners:
            counts = _partner_counts(ones, others, reach)
            step = max(_TRIED_AT_ONCE // counts.max(initial=1), 1)
            for first in range(0, np.count_nonzero(counts), step):
                self._check()
                part = first, counts[first : first + step], self._bits[customer]
                room = _join(ones, others, part, key, table, room)
                if room < 0:
                    return None
        parts = [self._alone(self._whole[self._excess[self._whole] <= reach])]
        for first in range(0, slots, _TRIED_AT_ONCE):
            self._check()
            used = first + np.flatnonzero(keys[first : first + _TRIED_AT_ONCE, 0])
            items, _, *figures = self._routes.take(pairs[used])
            joined = items.reshape(-1, width), table.costs[used], *(f[..., 0] for f in figures)
            parts.append(type(self._routes)(*joined))
        return stack(parts, self._check)

    def _alone(self, routes: Integers) -> Any:
        items, costs, *figures = self._routes.take(routes)
        padded = (np.column_stack([each, np.full(len(each), np.nan)]) for each in figures)
        return type(self._routes)(items, costs, *padded)

    def _halves(self, routes: Integers) -> _Halves:
        self._check()
        routes = routes[np.argsort(self._excess[routes])]
        items, costs, *_ = self._routes.take(routes)
        bits = reduce(np.add, (self._bits.take(place, axis=0) for place in items.T))
        keys = np.hstack([bits, self._codes[routes]])
        return _Halves(routes, keys, costs, self._excess[routes])

    def _effort(self, reach: float) -> int:
        self._check()
        return sum(int(_partner_counts(a, b, reach).sum()) for _, a, b in self._partners)


def _item_bits(partition: Partition) -> Integers:
    problem = partition.problem
    bits = np.zeros((len(partition.nodes), 2 + problem.size // _BITS), np.int64)
    customers, types = np.array(problem.customers), 1 + np.arange(len(problem.vehicles))
    bits[customers, 1 + customers // _BITS] = 1 << customers % _BITS
    bits[partition.first_vehicle :, 0] = types + (types**2 << 24)  # the sum of two names both
    return bits


def _partner_counts(ones: _Halves, others: _Halves, reach: float) -> Integers:
    return np.searchsorted(others.excess, reach - ones.excess, side="right")


@kernel
def _join(
    ones: _Halves,
    others: _Halves,
    part: tuple[int, Integers, Integers],
    key: Integers,
    table: _Table,
    room: int,
) -> int:
    """Enter the pairs with no whole customer in common, and return the room that is left."""
    first, counts, split_bit = part
    for one in range(first, first + len(counts)):
        for other in range(counts[one - first]):
            common = 0
            for word in range(1, len(split_bit)):
                common |= ones.keys[one, word] & others.keys[other, word]
            if common:
                continue
            for word in range(len(key)):
                key[word] = ones.keys[one, word] + others.keys[other, word]
                key[word] += split_bit[word] if word < len(split_bit) else 0
            slot, cost = _slot(table, key), ones.costs[one] + others.costs[other]
            is_new = table.keys[slot, 0] == 0
            room -= is_new
            if room < 0:
                return room
            if is_new or cost < table.costs[slot]:
                table.costs[slot] = cost
                table.pairs[slot, 0], table.pairs[slot, 1] = ones.routes[one], others.routes[other]
                for word in range(len(key)):
                    table.keys[slot, word] = key[word]
    return room


@inline
def _slot(table: _Table, key: Integers) -> int:
    """Where the key is, or belongs."""
    slot = hash_of(key) % len(table.costs)
    while table.keys[slot, 0] and not is_at(table.keys, slot, key):
        slot = (slot + 1) % len(table.costs)
    return slot


@inline
def hash_of(key: Integers) -> int:
    mixed = 0
    for word in key:
        mixed = (mixed + int(word) % _PRIME) * 1_234_567_891 % _PRIME
    return mixed


@inline
def is_at(keys: Integers, row: int, key: Integers) -> bool:
    same = True
    for word in range(len(key)):
        same &= keys[row, word] == key[word]
    return same
