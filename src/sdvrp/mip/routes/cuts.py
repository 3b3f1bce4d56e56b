"""Rounding cuts for set partitioning.

Give each customer any weight, and each column the weight of what it delivers. The columns of a
plan weigh as much as all customers together, so the same holds with ≥ if every weight is rounded
up. Weights of λ/Λ* on a set give rounded capacity cuts, and −1/2 on three customers gives a
subset-row cut. Other fractions count the trips that a cluster takes.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import inline, interpreted, kernel

_DENOMINATORS = (2, 3, 4, 5, 6)
_MOST_SEEDS = 64
_LARGEST_NEIGHBOURHOOD = 32
_LEAST_VIOLATION = 0.02
_NOISE = 1e-9
# Of two cuts that are violated alike, the one on fewer customers is sparser.
_SIZE_PENALTY = 1e-4


class Support(NamedTuple):
    """The columns that a fractional solution uses, listed by customer."""

    starts: Integers
    columns: Integers
    shares: Floats
    values: Floats
    """How much of each column the solution takes."""


@inline
def coefficient(weight: Any) -> Any:
    """A column's entry in a cut."""
    return np.ceil(weight - _NOISE)


@inline
def right_side(total_weight: Any) -> Any:
    # The margin outweighs the noise that `coefficient` forgives, summed over any plan.
    return np.ceil(total_weight - 1e5 * _NOISE)


def separate(
    served: Floats, values: Floats, loads: Floats, rng: np.random.Generator, most: int
) -> Floats:
    """The weights of violated cuts, one row for each.

    `served` is the share of each node (row) in each column in use, and `loads` each node's mean
    demand as a part of what the largest vehicle may carry.
    """
    nodes, columns = np.nonzero(served)
    starts = np.searchsorted(nodes, np.arange(len(served) + 1))
    support = Support(starts, columns.copy(), served[nodes, columns], values)
    neighbourhoods = _neighbourhoods(served, values, rng)
    found = []
    for options in _families(loads):
        firsts = _best_starts(served, values, options, neighbourhoods, rng)
        for members, weights in zip(neighbourhoods, firsts, strict=True):
            _climb(support, options, members, weights, weights @ served)
            found.append(weights)
        found.append(options[:, -1])
    cuts = np.array(found)
    slack = interpreted(coefficient)(cuts @ served) @ values
    violation = interpreted(right_side)(cuts.sum(axis=1)) - slack
    score = violation / np.sqrt(np.count_nonzero(cuts, axis=1).clip(1))
    _, distinct = np.unique(-score.round(9), return_index=True)
    return cuts[distinct[violation[distinct] > _LEAST_VIOLATION][:most]]


def _families(loads: Floats) -> list[Floats]:
    """For each family of cuts, the weights that each node may have."""
    is_customer = np.arange(len(loads)) > 0
    fractions = [(np.arange(q) / q + 0.5) % 1 - 0.5 for q in _DENOMINATORS]
    return [np.outer(loads, [0.0, 1.0]), *(np.outer(is_customer, each) for each in fractions)]


def _neighbourhoods(served: Floats, values: Floats, rng: np.random.Generator) -> Integers:
    """From each seed, the customers in the order of how much they ride with those before."""
    together = (served * values) @ served.T
    members = [1 + rng.permutation(len(served) - 1)[:_MOST_SEEDS]]
    pull = 0.01 * rng.random((len(members[0]), len(served)))
    pull[:, 0] = -math.inf
    while len(members) < min(len(served) - 1, _LARGEST_NEIGHBOURHOOD):
        pull += together[members[-1]]
        pull[np.arange(len(pull)), members[-1]] = -math.inf
        members.append(pull.argmax(axis=1))
    return np.column_stack(members)


def _best_starts(
    served: Floats, values: Floats, options: Floats, members: Integers, rng: np.random.Generator
) -> Floats:
    """In each neighbourhood, one option for as many first members as make the most violated cut."""
    own = options[members, rng.integers(1, options.shape[1], (len(members), 1))]
    violations = interpreted(right_side)(own.cumsum(axis=1))
    places, sums = np.arange(own.shape[1]), np.zeros((len(members), len(values)))
    for place in places:
        sums += own[:, place, None] * served[members[:, place]]
        violations[:, place] -= interpreted(coefficient)(sums) @ values
    violations[:, : min(2, len(places) - 1)] = -math.inf
    last = (violations - _SIZE_PENALTY * places).argmax(axis=1, keepdims=True)
    weights = np.zeros((len(members), len(served)))
    np.put_along_axis(weights, members, np.where(places <= last, own, 0), axis=1)
    return weights


@kernel
def _climb(
    support: Support, options: Floats, members: Integers, weights: Floats, sums: Floats
) -> None:
    """Change the weight of one customer, or of two, for as long as the violation grows."""
    total, improved = weights.sum(), True
    while improved:
        improved = False
        for node in members:
            for weight in options[node]:
                old = weights[node]
                if weight == old:
                    continue
                gain = _reweigh(support, weights, sums, node, weight) - right_side(total)
                moved = total + weight - old
                best, other, choice = right_side(moved), node, weight
                for second in members:
                    if old != 0 and second != node:
                        for option in options[second]:
                            more = _gain(support, weights, sums, second, option)
                            more += right_side(moved + option - weights[second])
                            if more > best:
                                best, other, choice = more, second, option
                if gain + best > _SIZE_PENALTY / 2:
                    total, improved = moved + choice - weights[other], True
                    _reweigh(support, weights, sums, other, choice)
                else:
                    _reweigh(support, weights, sums, node, old)


@inline
def _gain(support: Support, weights: Floats, sums: Floats, node: int, weight: float) -> float:
    """How far the cut's left side would fall if the node had this weight."""
    gain = _SIZE_PENALTY * (int(weights[node] != 0) - int(weight != 0))
    for entry in range(support.starts[node], support.starts[node + 1]):
        column = support.columns[entry]
        changed = sums[column] + (weight - weights[node]) * support.shares[entry]
        gain += support.values[column] * (coefficient(sums[column]) - coefficient(changed))
    return gain


@kernel
def _reweigh(support: Support, weights: Floats, sums: Floats, node: int, weight: float) -> float:
    gain = _gain(support, weights, sums, node, weight)
    for entry in range(support.starts[node], support.starts[node + 1]):
        sums[support.columns[entry]] += (weight - weights[node]) * support.shares[entry]
    weights[node] = weight
    return gain
