"""The demand of each visit that a plan can hold, as kernels take it, and memos keyed by visits."""

from typing import NamedTuple

import numpy as np

from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import Atom, atoms_of
from sdvrp.recourse.pricing import no_demand_probabilities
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
    """With the next two, only under a law that has no closed form."""
    first_atom: int
    end_atom: int


class Portions(NamedTuple):
    grid: Records[Portion]
    """By node and steps of the share. A portion of no steps is nothing."""
    atoms: Records[Atom]


def portions_of(problem: Problem) -> Portions:
    all_steps = problem.rules.share_steps
    shares, grid = (
        np.arange(all_steps + 1) / all_steps,
        records(Portion, problem.size + 1, all_steps + 1),
    )
    grid["node"], grid["load"] = np.arange(len(grid))[:, None], np.outer(problem.means, shares)
    parts, atoms = grid[1:, 1:], records(Atom, 0)
    parts["key"] = np.random.default_rng(0).integers(_KEY_RANGE, size=grid[1:].shape)[:, 1:]
    visits = [Visit(customer, share) for customer in problem.customers for share in shares[1:]]
    parts["no_demand"] = no_demand_probabilities(problem, visits).reshape(parts.shape)
    if not problem.demand.has_closed_form:
        atoms, ends = atoms_of(problem.demand, visits)
        parts["first_atom"] = ends[:-1].reshape(parts.shape)
        parts["end_atom"] = ends[1:].reshape(parts.shape)
        means = np.repeat([0, *parts["load"].flat], np.diff(ends, prepend=0))
        squares = atoms["chance"] * (atoms["units"] - means) ** 2
        parts["variance"] = np.add.reduceat(squares, ends[:-1]).reshape(parts.shape)
    return Portions(grid, atoms)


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
