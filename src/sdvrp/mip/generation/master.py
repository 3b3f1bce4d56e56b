"""The master LP: serve each customer once, with the routes that have been generated so far.

A split visit counts by its share, and no row asks for its partner. That relaxes the pairing rule.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sdvrp.mip.generation.arc_rows import ArcRows
from sdvrp.mip.generation.network import Network
from sdvrp.mip.generation.subset_rows import Flags, SubsetRows
from sdvrp.mip.highs import Highs, add_rows, run_lp, suggest_basis
from sdvrp.mip.proof import NUMERICAL_TROUBLE, Proof, Stopped
from sdvrp.mip.routes.columns import Columns, stack
from sdvrp.support.arrays import Floats, Integers

TOLERANCE = 1e-6
_PENALTY_IN_UNITS = 1e4
_MOST_COLUMNS, _KEPT_COLUMNS = 2000, 800
_PRIMAL, _DUAL = 4, 1


@dataclass
class Node:
    """A part of the plans, and all that is known about those of them that beat the best."""

    bound: float
    paths: Columns
    rows: ArcRows
    lasting_rows: int
    """The first rows define the node. The others are cuts."""
    cuts: SubsetRows
    neighbours: Flags
    open_arcs: list[Flags]
    """For each type of vehicle, like `open_states`."""
    open_states: list[Flags]
    penalty: float
    """The price of leaving a row unmet, which keeps the LP feasible."""
    unlisted_gap: float = math.inf
    """The least gap within which the routes were too many to enumerate."""


class Duals(NamedTuple):
    """Prices of the rows. Any plan costs at least `worth` plus its routes' reduced costs."""

    customers: Floats
    rows: Floats
    cuts: Floats
    """What a route pays for each pair of visits that a cut counts."""
    worth: float

    def towards(self, other: "Duals", part: float) -> "Duals":
        pairs: Any = zip(self, other, strict=True)
        return Duals(*(own + part * (others - own) for own, others in pairs))


class Support(NamedTuple):
    """The paths that the LP's solution uses."""

    paths: Integers
    values: Floats
    customers: Integers
    is_whole: Flags

    def flows(self, nodes: int) -> Floats:
        """How often it drives each arc."""
        flows = np.zeros((nodes, nodes))
        np.add.at(flows, (np.roll(self.customers, 1, axis=1), self.customers), self.values[:, None])
        flows[0, 0] = 0
        return flows


class Master:
    """The LP of a node, whose paths it keeps up to date. Other rows need another master."""

    def __init__(self, network: Network, node: Node, proof: Proof) -> None:
        self._network, self._node, self._proof = network, node, proof
        self.unit = node.penalty / _PENALTY_IN_UNITS
        self.value = math.inf
        once, cuts = np.ones(network.problem.size), np.ones(len(node.cuts.subsets))
        self._lower = np.r_[once, node.rows.lower, -math.inf * cuts]
        self._upper = np.r_[once, node.rows.upper, cuts]
        self._highs = Highs(presolve="off", simplex_scale_strategy=0)
        add_rows(self._highs, self._lower, self._upper)
        unmet = np.eye(len(self._lower))[self._lower > 0]
        self._add_columns(np.full(len(unmet), _PENALTY_IN_UNITS), unmet)
        self._first = len(unmet)
        paths, node.paths = node.paths, node.paths.take(slice(0))
        self._known: set[bytes] = set()
        self.add(paths.take(paths.costs < node.penalty * _PENALTY_IN_UNITS))

    def add(self, paths: Columns) -> bool:
        """False if the LP has all of them already."""
        keys = {_key(path): place for place, path in enumerate(paths.items)}
        paths = paths.take([place for key, place in keys.items() if key not in self._known])
        if len(paths.costs):
            self._known.update(keys)
            self._add_columns(paths.costs / self.unit, self._entries(paths.items))
            self._node.paths = stack([self._node.paths, paths])
        return len(paths.costs) > 0

    def solve(self) -> Duals:
        if math.isinf(self._run(_DUAL if self.value == math.inf else _PRIMAL)):
            self._highs.clearSolver()
            if math.isinf(self._run(_DUAL)):
                raise Stopped(NUMERICAL_TROUBLE)
        self.value, found = self._highs.getObjectiveValue() * self.unit, self._highs.getSolution()
        self._values, self._reduced = np.array(found.col_value), np.array(found.col_dual)
        duals = self.unit * np.array(found.row_dual)
        sides = np.where(duals > 0, self._lower, self._upper)
        duals[np.isinf(sides) | (np.abs(duals) < 1e-9 * self.unit)] = 0
        worth = float(duals[duals != 0] @ sides[duals != 0])
        n = self._network.problem.size
        customers, rows, cuts = np.split(duals, [n, n + len(self._node.rows.lower)])
        if len(self._node.paths.costs) > _MOST_COLUMNS:
            self.drop_dear_paths()
        return Duals(np.r_[0, customers], rows, -cuts, worth)

    @property
    def is_feasible(self) -> bool:
        return bool(self._values[: self._first].max() < TOLERANCE)

    def support(self) -> Support:
        values = self._values[self._first :]
        used = np.flatnonzero(values > TOLERANCE)
        paths = self._node.paths.items[used]
        return Support(paths, values[used], *self._visits(paths))

    def drop_dear_paths(self) -> None:
        node, first = self._node, self._first
        reduced = self._reduced[first:]
        dear = np.argsort(reduced, kind="stable")[_KEPT_COLUMNS:]
        dear = np.sort(dear[(reduced[dear] > TOLERANCE) & (self._values[first + dear] == 0)])
        self._highs.deleteCols(len(dear), first + dear)
        self._known.difference_update(map(_key, node.paths.items[dear]))
        node.paths = node.paths.take(np.delete(np.arange(len(node.paths.costs)), dear))
        self._values = np.delete(self._values, first + dear)
        self._reduced = np.delete(self._reduced, first + dear)

    def insist_on(self, path: Integers) -> None:
        place = np.flatnonzero((self._node.paths.items == path).all(axis=1))[0]
        self._highs.changeColBounds(self._first + int(place), 1, 1)

    def value_with(self, row: ArcRows) -> float:
        """The optimum over the present paths, if there were this row too."""
        highs, basis = self._highs, self._highs.getBasis()
        paths = self._node.paths.items
        entries = row.entries(paths[:, 0], self._visits(paths)[0])[:, 0]
        add_rows(highs, row.lower, row.upper, np.r_[np.zeros(self._first), entries][None])
        value = self._run(_DUAL, self._proof.objective / self.unit)
        highs.deleteRows(1, np.array([len(self._lower)]))
        suggest_basis(highs, basis)
        return value * self.unit

    def _run(self, simplex: int, cutoff: float = math.inf) -> float:
        self._proof.check()
        self._highs.set_options(simplex_strategy=simplex)
        return run_lp(self._highs, cutoff=cutoff, check=self._proof.check)

    def _visits(self, paths: Integers) -> tuple[Integers, Flags]:
        return self._network.nodes[paths[:, 1:]], self._network.shares[paths[:, 1:]] == 1

    def _entries(self, paths: Integers) -> Floats:
        customers, is_whole = self._visits(paths)
        served = np.zeros((len(paths), self._network.problem.size + 1))
        cells = np.arange(len(paths))[:, None], customers
        np.add.at(served, cells, self._network.shares[paths[:, 1:]])
        rows, cuts = self._node.rows, self._node.cuts
        return np.hstack(
            [served[:, 1:], rows.entries(paths[:, 0], customers), cuts.entries(customers, is_whole)]
        )

    def _add_columns(self, costs: Floats, entries: Floats) -> None:
        columns, rows = np.nonzero(entries)
        starts = np.searchsorted(columns, np.arange(len(costs)))
        bounds = np.zeros(len(costs)), np.full(len(costs), math.inf)
        self._highs.addCols(
            len(costs), costs, *bounds, len(rows), starts, rows, entries[columns, rows]
        )


def _key(path: Integers) -> bytes:
    return path.astype(np.int32).tobytes().rstrip(b"\0")
