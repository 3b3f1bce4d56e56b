"""From the sets of visits of one type of vehicle to its columns, in the orders that matter."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from sdvrp.mip.routes.admission import Admission
from sdvrp.mip.routes.columns import Measured, measure_classes
from sdvrp.mip.routes.counting import measure_follows_order
from sdvrp.mip.routes.orders import Orders, orders_within
from sdvrp.mip.routes.sets import Batch, Sets
from sdvrp.model.fleet import route_cost
from sdvrp.model.limits import limits_of
from sdvrp.support.arrays import Floats, Integers

# The evaluator sees no padding below these parts of the cost of driving, and of the fixed cost.
_PADDING_NOISE, _FIXED_COST_NOISE = 1e-9, 1e-15


class Tally:
    """Counts what listing holds, and passes that on to the caller's check."""

    def __init__(self, check: Callable[[int], object]) -> None:
        self._check, self._held, self._routes = check, 0, 0

    def __call__(self, held: int = 0, routes: int = 0) -> None:
        self._held, self._routes = self._held + held, self._routes + routes
        self._check(max(self._held, self._routes))


class Lister:
    """The routes of one type of vehicle. Where balance does not count, they have no figures."""

    def __init__(self, sets: Sets, admission: Admission, tally: Tally, is_measured: bool) -> None:
        self.sets, self.problem, self._admission, self.tally = sets, sets.problem, admission, tally
        self._index, self._vehicle = sets.vehicle, sets.problem.vehicles[sets.vehicle]
        self.limits = limits_of(self.problem, self._vehicle)
        self.is_measured = is_measured
        self._weighs_orders = is_measured and measure_follows_order(self.problem)
        self._bars_orders = bool(sets.timing or admission.depends_on_order)
        self.bars_padding = self._weighs_orders and self.problem.rules.no_padding
        self.bars_padding &= self._vehicle.rate > 0

    def routes(self) -> Iterator[Measured]:
        """Those of one trip."""
        for batch in self._batches():
            if not self._weighs_orders:
                items, distances = self._cheapest(batch)
                yield self.columns(items, distances, self.measures(items, distances))
                continue
            most = np.where(self._carried(batch), math.inf, -math.inf)
            if self.bars_padding:
                most = self.with_noise(self._shortest_allowed(batch)[1])
                most[most == math.inf] = -math.inf
            yield from map(self._distinct, self._orders(batch, most))

    def every_trip(self) -> Iterator[tuple[Integers, Floats]]:
        """Items and distances of each that a route of several trips may need."""
        for batch in self._batches():
            if self._weighs_orders or self._bars_orders:
                most = np.where(self._carried(batch), math.inf, -math.inf)
                yield from ((each.items, each.distances) for each in self._orders(batch, most))
            else:
                yield self._cheapest(batch)

    def keep_limits(self, routes: Integers) -> Any:
        """Which of these rows of several trips keep the rules as a whole."""
        kept = self.sets.admission.admits(routes, self._index, in_order=False)
        kept[kept] = self._admission.admits(routes[kept], self._index, in_order=False)
        kept[kept] = self._allowed(routes[kept])
        return kept

    def _batches(self) -> Iterator[Batch]:
        for batch in self.sets.batches():
            self.tally(len(batch.layer.keys))
            yield batch

    def _cheapest(self, batch: Batch) -> tuple[Integers, Floats]:
        items, distances = self._shortest_allowed(batch)
        is_driven = distances < math.inf  # or each order is barred, or has a missing road
        return items[is_driven], distances[is_driven, None]

    def _shortest_allowed(self, batch: Batch) -> tuple[Integers, Floats]:
        """Each set's order and its distance, which is ∞ if the rules allow none."""
        items, distances = self.sets.shortest_orders(batch.layer)
        distances[~self._carried(batch)] = math.inf
        if not self._bars_orders:
            return items, distances
        is_barred = distances < math.inf
        is_barred[is_barred] = ~self._allowed(items[is_barred])
        most = np.where(is_barred, math.inf, -math.inf)
        for orders in orders_within(self.sets, batch, most, self.tally):
            ranked = orders.take(np.lexsort((orders.distances[:, 0], orders.sets)))
            ranked = ranked.take(ranked.distances[:, 0] < most[ranked.sets])
            found = ranked.take(self._allowed(ranked.items, ranked.sets))
            found = found.take(np.diff(found.sets, prepend=-1) > 0)
            items[found.sets], most[found.sets] = found.items, found.distances[:, 0]
        return items, np.where(is_barred, most, distances)

    def _orders(self, batch: Batch, most: Floats) -> Iterator[Orders]:
        """The allowed ones within each set's `most`."""
        for orders in orders_within(self.sets, batch, most, self.tally):
            yield orders.take(self._allowed(orders.items))

    def _carried(self, batch: Batch) -> Any:
        """A set that the gate bars stays in the batch, since a larger one may be allowed."""
        return self._admission.admits(batch.layer.items, self._index, in_order=False)

    def _allowed(self, orders: Integers, sets: Integers | None = None) -> Any:
        """Which orders keep the rules. Given their `sets`, it may miss all but each one's first."""
        allowed = self._admission.admits(orders, self._index, in_order=True)
        if timing := self.sets.timing:
            sets = np.arange(len(orders)) if sets is None else sets
            allowed[allowed] = timing.punctual(orders[allowed], sets[allowed])
        return allowed

    def _distinct(self, orders: Orders) -> Measured:
        """Of a set's orders with one measure, the cheapest."""
        measures = self.measures(orders.items, orders.distances)
        keys = orders.sets * (len(measures) + 1) + measure_classes(measures[:, 0])
        ranked = np.argsort(orders.distances[:, 0], kind="stable")
        kept = ranked[np.unique(keys[ranked], return_index=True)[1]]
        return self.columns(orders.items[kept], orders.distances[kept], measures[kept])

    def measures(self, items: Integers, distances: Floats) -> Floats:
        """A column of them, or none where balance does not count."""
        sets, balance = self.sets, self.problem.rules.balance
        if not self.is_measured:
            return np.zeros((len(items), 0))
        if balance == "duration" and sets.timing:
            return sets.timing.durations(items)[:, None]
        if balance == "length":
            return self.lengths(items, sets.distances)[:, None]
        if balance == "driven":
            return distances[:, -1:]
        each = (
            sets.demands.means * self.problem.unit
            if balance == "load"
            else sets.partition.nodes > 0
        )
        return each[items].sum(axis=1, keepdims=True, dtype=float)

    def lengths(self, items: Integers, roads: Floats) -> Floats:
        nodes = np.pad(self.sets.partition.nodes[items], ((0, 0), (1, 1)))
        return roads[nodes[:, :-1], nodes[:, 1:]].sum(axis=1)

    def with_noise(self, least: Floats) -> Floats:
        """The greatest distances that the evaluator takes for as short as these."""
        vehicle = self._vehicle
        noise = _PADDING_NOISE * abs(least) + _FIXED_COST_NOISE * vehicle.fixed_cost / vehicle.rate
        return least + noise

    def columns(self, items: Integers, distances: Floats, measures: Floats) -> Measured:
        costs = route_cost(self._vehicle.fixed_cost, self._vehicle.rate, distances[:, 0])
        vehicles = np.full(len(costs), self.sets.partition.first_vehicle + self._index, np.int32)
        return Measured(np.column_stack([vehicles, items]), costs, measures)
