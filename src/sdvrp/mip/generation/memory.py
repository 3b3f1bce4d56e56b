"""What a partial route remembers, as bits, each with a penalty for meeting it again.

A customer's bit is set by a visit, and forgotten at any customer who does not have it as a
neighbour. Its penalty is infinite, so an *ng-route* may come back to a customer only after leaving
the neighbourhood. A subset-row cut's bit is flipped by each visit to the subset, and forgotten
outside the cut's memory. Its penalty is the cut's price.
"""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.subset_rows import Flags, SubsetRows
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline

_BITS = 62
# Powers of two leave different remainders by this prime, so a remainder names a bit.
_PRIME = 67
_FIRST_NEIGHBOURS, _MOST_NEIGHBOURS = 8, 14


class Memory(NamedTuple):
    """At a vertex, bits become `(bits & kept) ^ flipped`. Each array has a row of words."""

    kept: Integers
    flipped: Integers
    own: Integers
    """The bit of the vertex's customer."""
    penalties: Floats
    """For each word, by the remainder of the bit."""


def memory_of(network: Network, neighbours: Flags, cuts: SubsetRows, prices: Floats) -> Memory:
    nodes, is_whole = network.nodes, network.shares == 1
    own = np.eye(len(neighbours), dtype=bool)[nodes]
    kept = np.hstack([neighbours[nodes], cuts.memories.T[nodes]])
    flipped = np.hstack([own, cuts.subsets.T[nodes] & is_whole[:, None]])
    word, bit = np.divmod(np.arange(kept.shape[1]), _BITS)
    penalties = np.zeros((word[-1] + 1, _PRIME))
    penalties[word, (1 << bit) % _PRIME] = np.r_[np.full(len(neighbours), math.inf), prices]

    def packed(flags: Flags) -> Integers:
        padded = np.zeros((len(nodes), len(penalties) * _BITS), np.int64)
        padded[:, : flags.shape[1]] = flags
        return padded.reshape(len(nodes), -1, _BITS) @ (1 << np.arange(_BITS))

    return Memory(packed(kept), packed(flipped), packed(own), penalties)


def without_cuts(memory: Memory) -> Memory:
    return memory._replace(flipped=memory.own)


@inline
def penalty(memory: Memory, bits: Integers, others: Integers, shared: bool, enough: float) -> float:
    """For the bits that are `shared` with the others, or else are not. Stops above `enough`."""
    total = 0.0
    for word in range(len(memory.penalties)):
        left = bits[word] & (others[word] if shared else ~others[word])
        while left:
            lowest = left & -left
            total += memory.penalties[word, lowest % _PRIME]
            if total > enough:
                return total
            left ^= lowest
    return total


def nearest_neighbours(distances: Floats) -> Flags:
    """For each node, the customers whom a route still remembers there."""
    apart = np.minimum(distances, distances.T)
    apart[:, 0] = math.inf
    np.fill_diagonal(apart, -1)
    return apart.argsort(axis=1, kind="stable").argsort(axis=1) < _FIRST_NEIGHBOURS


def forbid_cycles(neighbours: Flags, routes: Integers) -> Flags:
    """Larger neighbourhoods, which rule out these routes' returns as far as there is room."""
    grown = neighbours.copy()
    for route in routes:
        last: dict[int, int] = {}
        for place, customer in enumerate(route[route > 0]):
            if customer in last:
                between = route[last[customer] + 1 : place]
                lacking = between[~grown[between, customer]]
                if (grown[lacking].sum(axis=1) < _MOST_NEIGHBOURS).all():
                    grown[lacking, customer] = True
            last[customer] = place
    return grown


def are_allowed(neighbours: Flags, routes: Integers) -> Flags:
    """Which rows of customers are ng-routes."""
    allowed, remembered = np.ones(len(routes), bool), np.zeros((len(routes), len(neighbours)), bool)
    rows = np.arange(len(routes))
    for customers in routes.T:
        allowed &= ~remembered[rows, customers]
        remembered &= neighbours[customers]
        remembered[rows, customers] = customers > 0
    return allowed
