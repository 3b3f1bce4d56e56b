"""Expected recourse, by a cut for each route prefix.

A plain cut says "if m drives this prefix, its recourse is at least that", and says nothing once
x is fractional. Here each prefix has a variable instead. What flows into a prefix flows on into
its continuations, all prefixes that end with an arc share that arc's x, and each adds what the
evaluator charges for its last visit. This implies the plain cuts, and holds the LP too.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pyomo.environ as pyo

from sdvrp.mip.compact.constraints import Model
from sdvrp.model.plan import Route
from sdvrp.model.problem import driven_by
from sdvrp.recourse.failures import type2_cost
from sdvrp.recourse.pricing import price_route
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import interpreted

Visits = tuple[tuple[int, int], ...]
"""Customers, each with its share in steps."""

_NO_FLOW = 1e-7
_GROWN_AHEAD = 100
# Leaving a route out of the moments weakens a bound, but a huge square would corrupt it.
_LONGEST_SQUARED = 1e4


class Prefix(NamedTuple):
    vehicle: int
    visits: Visits
    flow: Any
    length: float
    recourse: float
    """The last two are those of a route that ends here."""


class PrefixTree:
    """The prefixes in a model. An open one has no continuations yet, and they cost it nothing."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._saving = _greatest_saving(model)
        model.prefix = pyo.VarList(bounds=(0, 1))
        model.prefix_goes_on = pyo.ConstraintList()
        model.prefix_needs_arc = pyo.Constraint(model.V, model.V, model.M)
        model.prefix_needs_share = pyo.Constraint(model.N, model.K, model.M)
        model.prefix_leaves_room = pyo.Constraint(model.M)
        model.prefix_moments = pyo.Constraint(model.moment.index_set())
        self._terms: dict[tuple[str, Any], list[Any]] = defaultdict(list)
        self._changed: dict[tuple[str, Any], None] = {("moment", p): None for p in model.moment}
        self.open: dict[tuple[int, Visits], Prefix] = {}
        for m, vehicle in enumerate(model.vehicles):
            model.check()
            self._add_term("recourse", m, -self._saving * model.used[m])
            for k in vehicle.first_steps:
                self._add(m, ((vehicle.first, k),), model.takes[vehicle.first, k, m], 0.0)
        self._write_rows()

    def grow_where_used(self, reduced_costs: Callable[[list[Any]], Floats]) -> bool:
        """Continue the open prefixes that the LP uses, if any, and those that it would use next."""
        prefixes = list(self.open.values())
        used = np.array([(prefix.flow.value or 0) > _NO_FLOW for prefix in prefixes])
        if used.any():
            order = np.lexsort((reduced_costs([prefix.flow for prefix in prefixes]), ~used))
            self._grow([prefixes[index] for index in order[: used.sum() + _GROWN_AHEAD]])
        return bool(used.any())

    def grow_along(self, m: int, visits: Visits) -> bool:
        """Make the model price this route exactly. False if it did so already."""
        size = len(self._model.prefix)
        for end in range(1, len(visits) + 1):
            if prefix := self.open.get((m, visits[:end])):
                self._grow([prefix])
        return len(self._model.prefix) > size

    def grow_to(self, size: int) -> None:
        """Add all prefixes, shortest first, but no length that would take the tree past `size`."""
        while self.open:
            onward = (visit for key in self.open for visit in self._continuations(*key))
            size -= len(list(islice(onward, size + 1)))
            if size < 0:
                return
            self._grow(list(self.open.values()))

    def _grow(self, prefixes: list[Prefix]) -> None:
        """Give these open prefixes their continuations."""
        try:
            for prefix in prefixes:
                self._model.check()
                self._continue(prefix)
        finally:
            self._write_rows()

    def _continue(self, prefix: Prefix) -> None:
        model, m, visits = self._model, prefix.vehicle, prefix.visits
        del self.open[m, visits]
        onward = [model.prefix.add()]
        self._end(prefix._replace(flow=onward[0]))
        for j, k in self._continuations(m, visits):
            onward.append(model.prefix.add())
            self._add_term("arc", (visits[-1][0], j, m), onward[-1])
            self._add_term("share", (j, k, m), onward[-1])
            self._add(m, (*visits, (j, k)), onward[-1], prefix.recourse)
        model.prefix_goes_on.add(sum(onward) == prefix.flow)

    def _add(self, m: int, visits: Visits, flow: Any, recourse_before: float) -> None:
        model = self._model
        prefix = Prefix(m, visits, flow, *_price(model, as_route(model, m, visits)))
        self._add_term("recourse", m, (prefix.recourse - recourse_before) * flow)
        if any(self._continuations(m, visits)):
            self.open[m, visits] = prefix
        else:
            self._end(prefix)

    def _end(self, route: Prefix) -> None:
        m, visits, flow, length, _ = route
        self._add_term("arc", (visits[-1][0], 0, m), flow)
        self._add_term("recourse", m, self._saving * flow)
        self._add_term("room", m, self._room(m, visits) * flow)
        for power in self._model.moment if length < _LONGEST_SQUARED else ():
            self._add_term("moment", power, length**power * flow)

    def _continuations(self, m: int, visits: Visits) -> Iterator[tuple[int, int]]:
        model, steps, room = self._model, self._model.steps, self._room(m, visits)
        shares = range(1, steps + 1) if all(k == steps for _, k in visits) else [steps]
        if len(visits) >= model.vehicles[m].limits.stops:
            return
        for j in sorted(set(model.problem.customers) - dict(visits).keys()):
            if model.d[visits[-1][0]][j] < math.inf:
                yield from ((j, k) for k in shares if model.demand[j] * k / steps <= room)

    def _room(self, m: int, visits: Visits) -> float:
        model = self._model
        load = sum(model.demand[i] * k / model.steps for i, k in visits)
        return model.vehicles[m].load_limit - load

    def _add_term(self, kind: str, index: Any, term: Any) -> None:
        self._terms[kind, index].append(term)
        self._changed[kind, index] = None

    def _write_rows(self) -> None:
        model = self._model
        for kind, index in self._changed:
            total = pyo.quicksum(self._terms[kind, index])
            match kind:
                case "arc":
                    model.prefix_needs_arc[index] = total <= model.x[index]
                case "share":
                    model.prefix_needs_share[index] = total <= model.takes[index]
                case "room":  # a route that has ended carries nothing more, not even on a subtour
                    model.prefix_leaves_room[index] = total <= model.room[index]
                case "moment":
                    model.prefix_moments[index] = total == model.moment[index]
                case "recourse":
                    model.recourse[index] = total
        self._changed.clear()


def as_route(model: Model, m: int, visits: Visits) -> Route:
    shares = [(i, k / model.steps) for i, k in visits]
    return driven_by(model.problem, model.vehicles[m].kind, shares)


def _price(model: Model, route: Route) -> tuple[float, float]:
    """A route's length and recourse, where no leg and no expected detour exceeds the horizon."""
    priced, roads = price_route(model.problem, route), model.problem.distances
    if model.horizon == math.inf:
        return priced.length / model.unit, priced.recourse / model.unit
    length, recourse = model.d[0][route.customers[0]], 0.0
    for visit, j in zip(priced.visits, (*route.customers[1:], 0), strict=True):
        i = visit.customer
        length += model.d[i][j]
        recourse += min(visit.type1 * visit.type1_cost, model.horizon) / model.unit
        if j:
            by_depot = min(visit.type2 * (roads[i, 0] + roads[0, j]), model.horizon)
            recourse += float(by_depot) / model.unit - visit.type2 * model.d[i][j]
    return length, recourse


def _greatest_saving(model: Model) -> float:
    """The most that failures can take off a route's cost, where the depot is a short cut."""
    problem, d = model.problem, np.nan_to_num(model.d, posinf=0)
    shortcut = -interpreted(type2_cost)(d[1:, :1], d[:1, 1:], d[1:, 1:]).min()
    failures = {"classical": 0, "first-failure": 1}.get(problem.rules.recourse, problem.size - 1)
    return float(max(shortcut, 0) * failures)
