"""Every route that keeps the rules, as a column: in its cheapest order, or in each that counts."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from sdvrp.mip.partition import Partition
from sdvrp.mip.routes.admission import Admission
from sdvrp.mip.routes.counting import measure_follows_order
from sdvrp.mip.routes.demands import VisitDemands
from sdvrp.mip.routes.mileage import Mileage
from sdvrp.mip.routes.orders import Orders, orders_within
from sdvrp.mip.routes.sets import Batch, Sets, Sieves
from sdvrp.mip.routes.timing import Timing
from sdvrp.model.fleet import route_cost
from sdvrp.model.rules import RecourseRule
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.support.arrays import Floats, Integers

# The evaluator sees no padding below these parts of the cost of driving, and of the fixed cost.
_PADDING_NOISE, _FIXED_COST_NOISE = 1e-9, 1e-15
_SAME_MEASURE = 4e-15


class Columns(NamedTuple):
    items: Integers
    """A row of `Partition` items for each column."""
    costs: Floats

    def take(self, which: Any) -> "Columns":
        return Columns(self.items[which], self.costs[which])


class Measured(NamedTuple):
    """Columns for when balance counts."""

    items: Integers
    costs: Floats
    figures: Floats
    """A row for each column: its routes' measures, padded with NaN, or its entries in a box."""

    def take(self, which: Any) -> "Measured":
        return Measured(self.items[which], self.costs[which], self.figures[which])


AnyColumns = TypeVar("AnyColumns", Columns, Measured)


def stack(parts: Sequence[AnyColumns], check: Callable[[], object] = lambda: None) -> AnyColumns:
    width = max((part.items.shape[1] for part in parts), default=1)
    items: Any = np.zeros((sum(len(part.costs) for part in parts), width), np.int32)
    first = 0
    for part in parts:
        check()
        items[first : first + len(part.costs), : part.items.shape[1]] = part.items
        first += len(part.costs)
    figures = map(np.concatenate, zip(*(part[1:] for part in parts), strict=True))
    return type(parts[0])(items, *figures) if parts else cast(Any, Columns(items, np.zeros(0)))


def list_routes(partition: Partition, check: Callable[[int], object]) -> Columns:
    """Each set of visits, for each type of vehicle, in its cheapest allowed order.

    `check` is told often how many routes there are so far.
    """
    return _list(partition, check, lambda lister, batch: [lister.cheapest(batch)], [])


def list_measured_routes(partition: Partition, check: Callable[[int], object]) -> Measured:
    """The same, with the cheapest order for each measure that a set can have."""
    rules = partition.problem.rules
    none = Measured(np.zeros((0, 2), np.int64), np.zeros(0), np.zeros((0, 1)))
    if (rules.balance, rules.recourse) == ("driven", "first-failure"):
        return _list(partition, check, _Lister.measured, [none], "all-failures")
    return _list(partition, check, _Lister.measured, [none])


def _list(
    partition: Partition,
    check: Callable[[int], object],
    columns_of: Callable[["_Lister", Batch], Iterable[AnyColumns]],
    parts: list[AnyColumns],
    *more_rules: RecourseRule,
) -> AnyColumns:
    problem, demands = partition.problem, VisitDemands(partition)
    set_count = route_count = 0

    def glance() -> None:
        check(max(set_count, route_count))

    timing = Timing(demands, problem.day, glance) if problem.day else None
    mileage = Mileage(partition, glance) if MostDistance.applies(problem) else None
    sieves = Sieves(Admission(demands, bars_supersets=True), timing, mileage)
    admission = Admission(demands, bars_supersets=False)
    for index, vehicle in enumerate(problem.vehicles):
        if timing:
            timing.take(vehicle)
        sets = Sets(demands, index, sieves, problem.rules.recourse, *more_rules)
        for batch in sets.batches():
            set_count += len(batch.layer.keys)
            for part in columns_of(_Lister(sets, admission, glance), batch):
                parts.append(part)
                route_count += len(part.costs)
                glance()
        del sets  # so that they are freed before the columns are copied
    return stack(parts, glance)


def measure_classes(measures: Floats) -> Integers:
    """A number for each measure. Those that differ by rounding alone share theirs."""
    distinct, which = np.unique(measures, return_inverse=True)
    return np.cumsum(np.diff(distinct, prepend=0) > _SAME_MEASURE * distinct, dtype=np.int64)[which]


class _Lister:
    def __init__(self, sets: Sets, admission: Admission, check: Callable[[], object]) -> None:
        self.sets, self.problem, self._admission, self._check = sets, sets.problem, admission, check
        self._index, self._vehicle = sets.vehicle, sets.problem.vehicles[sets.vehicle]

    def cheapest(self, batch: Batch) -> Columns:
        items, distances = self._shortest_allowed(batch)
        is_driven = distances < math.inf  # or each order is barred, or has a missing road
        return self._columns(items[is_driven], distances[is_driven])

    def measured(self, batch: Batch) -> Iterator[Measured]:
        sets, rules, vehicle = self.sets, self.problem.rules, self._vehicle
        if not measure_follows_order(self.problem):
            items, costs = self.cheapest(batch)
            loads = sets.demands.means * self.problem.unit
            each = loads if rules.balance == "load" else 1.0 * (sets.partition.nodes > 0)
            yield Measured(items, costs, each[items].sum(axis=1, keepdims=True))
            return
        most = np.where(self._carried(batch), math.inf, -math.inf)
        if rules.no_padding and vehicle.rate:
            most = self._shortest_allowed(batch)[1]
            most += (
                _PADDING_NOISE * abs(most) + _FIXED_COST_NOISE * vehicle.fixed_cost / vehicle.rate
            )
            most[most == math.inf] = -math.inf
        for orders in orders_within(sets, batch, most, self._check):
            yield self._distinct(orders.take(self._allowed(orders.items)))

    def _shortest_allowed(self, batch: Batch) -> tuple[Integers, Floats]:
        """Each set's order and its distance, which is ∞ if the rules allow none."""
        sets = self.sets
        items, distances = sets.shortest_orders(batch.layer)
        distances[~self._carried(batch)] = math.inf
        if not (sets.timing or self._admission.depends_on_order):
            return items, distances
        is_barred = distances < math.inf
        is_barred[is_barred] = ~self._allowed(items[is_barred])
        most = np.where(is_barred, math.inf, -math.inf)
        for orders in orders_within(sets, batch, most, self._check):
            ranked = orders.take(np.lexsort((orders.distances[:, 0], orders.sets)))
            ranked = ranked.take(ranked.distances[:, 0] < most[ranked.sets])
            found = ranked.take(self._allowed(ranked.items, ranked.sets))
            found = found.take(np.diff(found.sets, prepend=-1) > 0)
            items[found.sets], most[found.sets] = found.items, found.distances[:, 0]
        return items, np.where(is_barred, most, distances)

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
        sets, balance = self.sets, self.problem.rules.balance
        if balance == "driven":
            measures = orders.distances[:, -1]
        elif balance == "duration" and sets.timing:
            measures = sets.timing.durations(orders.items)
        else:
            nodes = np.pad(sets.partition.nodes[orders.items], ((0, 0), (1, 1)))
            measures = self.problem.distances[nodes[:, :-1], nodes[:, 1:]].sum(axis=1)
        keys = orders.sets * (len(measures) + 1) + measure_classes(measures)
        ranked = np.argsort(orders.distances[:, 0], kind="stable")
        kept = ranked[np.unique(keys[ranked], return_index=True)[1]]
        columns = self._columns(orders.items[kept], orders.distances[kept, 0])
        return Measured(*columns, measures[kept, None])

    def _columns(self, items: Integers, distances: Floats) -> Columns:
        costs = route_cost(self._vehicle.fixed_cost, self._vehicle.rate, distances)
        vehicles = np.full(len(costs), self.sets.partition.first_vehicle + self._index, np.int32)
        return Columns(np.column_stack([vehicles, items]), costs)
