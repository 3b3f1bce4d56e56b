"""The routes that an LP asks for: those whose price lies least above what it pays for their items.

Insertion meets a route of just the right length by luck. Where routes have a few stops, trying
every order of every few neighbours meets it by design.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from sdvrp.alns.draft.judging.measures import Kind, Measure
from sdvrp.alns.draft.judging.vehicle_choice import route_cost
from sdvrp.alns.draft.problem_arrays import ProblemArrays
from sdvrp.alns.memory.recombination import Tariff
from sdvrp.recourse.curves import Curves, look_up
from sdvrp.recourse.failures import failures_at_visit
from sdvrp.recourse.ordering import step_cost
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record, records

_MOST_ORDERS = 6_000_000
_SPARE, _SAMPLED, _NOTHING = 4, 5, 1e-9
# A type II failure costs less than the round trip by which a route's recourse is guessed.
_SURE_PART = 0.85


class Stop:
    """A visit of the route at hand, with the sums up to it as if every visit were whole."""

    customer: int
    steps: int
    tried: int
    """How many of its neighbours have followed it."""
    length: float
    load: float
    heaviest: float
    earned: float
    least_yield: float
    """What a unit of load earns, at the visit where that is least."""
    nearest: float
    """The shortest round trip, of all visits but the first, at which few vehicles run out."""


class Found:
    key: int
    cost: float
    work: float
    excess: float


class Terms:
    vehicle: int
    reach: float
    """The most excess that a route may have."""
    best_yield: float
    found: int


class ShortRoutes(Bundle):
    problem: ProblemArrays
    driven: Curves
    """Under the rule that the measure `driven` counts by."""
    kind: Kind
    unit: float
    neighbours: Integers
    visit_items: Integers
    """The LP's item for each customer and number of steps."""
    vehicle_items: Integers
    earnings: Floats
    """Of each node, and then of each type of vehicle."""
    terms: Terms
    path: Records[Stop]
    items: Integers
    found: Records[Found]

    def best(
        self, tariff: Tariff, earnings: Floats, reach: float, is_over: Callable[[], bool]
    ) -> tuple[Integers, Records[Found]]:
        """Those of least excess, as many as are wanted. Each is in its best order."""
        terms, problem, wanted = self.terms, self.problem, len(self.found) // _SPARE
        self.earnings[:], terms.found, terms.reach = earnings, 0, reach
        loads = problem.portions["load"][1:, -1]
        terms.best_yield = (earnings[1 : 1 + len(loads)] / (loads + _NOTHING)).max()
        starts = list(product(range(len(problem.vehicles)), range(1, 1 + len(loads))))
        for done, start in enumerate(np.random.default_rng(0).permutation(starts).tolist(), 1):
            terms.vehicle, first = start
            if not is_over():
                _list_from(self, tariff, first)
            # The first few starts show what reach will give enough, and the others keep to it.
            if terms.found > wanted * (2 if done > _SAMPLED else 0.5):
                self._keep_best(int(wanted * min(max(done, _SAMPLED) * _SPARE / len(starts), 1)))
        self._keep_best(wanted)
        return self.items[: terms.found].copy(), self.found[: terms.found].copy()

    def _keep_best(self, wanted: int) -> None:
        order = np.argsort(self.found["excess"][: self.terms.found])
        kept = order[np.sort(np.unique(self.found["key"][order], return_index=True)[1])[:wanted]]
        self.items[: len(kept)], self.found[: len(kept)] = self.items[kept], self.found[kept]
        self.terms.found = len(kept)
        if len(kept) == wanted:
            self.terms.reach = self.found[wanted - 1].excess


def short_routes(
    problem: ProblemArrays,
    measure: Measure,
    items: tuple[Integers, Integers],
    stops: int,
    wanted: int,
) -> ShortRoutes:
    """Of at most so many stops. The more those are, the fewer neighbours may follow a visit."""
    starts = problem.customers * len(problem.vehicles)
    near = int((_MOST_ORDERS / starts) ** (1 / max(stops - 1, 1)))
    return ShortRoutes(
        problem=problem,
        driven=measure.every_reload.curves,
        kind=measure.kind,
        unit=measure.unit,
        neighbours=np.ascontiguousarray(problem.neighbours[:, 1 : 1 + near]),
        visit_items=items[0],
        vehicle_items=items[1],
        earnings=np.zeros(1 + problem.customers + len(problem.vehicles)),
        terms=record(Terms),
        path=records(Stop, stops),
        items=np.zeros((_SPARE * wanted, 1 + stops), np.int32),
        found=records(Found, _SPARE * wanted),
    )


@kernel
def _list_from(routes: ShortRoutes, tariff: Tariff, first: int) -> None:
    """Depth first, through the orders that begin with this customer."""
    path, neighbours, depth, customer = routes.path, routes.neighbours, 0, first
    while True:
        if _step_to(routes, depth, customer) and _try_order(routes, tariff, depth + 1):
            depth += 1
        while depth and path[depth - 1].tried == neighbours.shape[1]:
            depth -= 1
        if not depth:
            return
        last = path[depth - 1]
        customer, last.tried = neighbours[last.customer, last.tried], last.tried + 1


@inline
def _step_to(routes: ShortRoutes, depth: int, customer: int) -> bool:
    """Add a visit to the path, unless it is there already."""
    problem, stop, vehicle = routes.problem, routes.path[depth], routes.terms.vehicle
    load, earned = problem.load_of(customer), routes.earnings[customer]
    home, own_yield = problem.vehicles[vehicle].depot, earned / (load + _NOTHING)
    stop.customer, stop.steps, stop.tried = customer, problem.share_steps, 0
    if not depth:
        stop.length, stop.load, stop.heaviest = problem.distances[home, customer], load, load
        stop.earned = earned + routes.earnings[1 + problem.customers + vehicle]
        stop.least_yield, stop.nearest = own_yield, math.inf
        return True
    last, is_new = routes.path[depth - 1], True
    stop.length = last.length + problem.distances[last.customer, customer]
    stop.load, stop.heaviest = last.load + load, max(last.heaviest, load)
    stop.earned, stop.least_yield = last.earned + earned, min(last.least_yield, own_yield)
    stop.nearest = min(last.nearest, problem.round_trip(home, customer))
    for earlier in range(depth):
        is_new &= routes.path[earlier].customer != customer
    return is_new


@inline
def _try_order(routes: ShortRoutes, tariff: Tariff, stops: int) -> bool:
    """If a guess from below leaves it a chance. False if no longer route has one."""
    problem, terms, last = routes.problem, routes.terms, routes.path[stops - 1]
    vehicle = problem.vehicles[terms.vehicle]
    least_load = last.load - last.heaviest * (1 - 1 / problem.share_steps)
    if least_load > vehicle.room:
        return False
    length = last.length + problem.inbound[vehicle.depot, last.customer]
    cost = route_cost(vehicle.fixed_cost, vehicle.rate, length)
    most_load = min(last.load, vehicle.room)
    work = _best_work(routes, tariff, length, stops, (least_load, most_load))
    most_price = terms.reach + last.earned - last.least_yield * (last.load - most_load)
    if tariff.price(cost, work) < most_price:
        failures = look_up(problem.curves.table, problem.curves.of(terms.vehicle), least_load)[0]
        recourse = _SURE_PART * vehicle.rate * failures * last.nearest if stops > 1 else 0.0
        if tariff.price(cost + recourse, work) < most_price:
            _try_shares(routes, tariff, stops, cost + recourse, work)
    most_price += terms.best_yield * (vehicle.room - least_load)
    return stops < len(routes.path) and tariff.price(cost, max(work, tariff.centre)) < most_price


@inline
def _best_work(
    routes: ShortRoutes, tariff: Tariff, length: float, stops: int, loads: tuple[float, float]
) -> float:
    """The nearest to the centre that some shares may give this order."""
    if routes.kind == Kind.LOAD:
        return min(max(tariff.centre, loads[0] * routes.unit), loads[1] * routes.unit)
    if routes.kind == Kind.DRIVEN:
        return max(length, tariff.centre)
    return length if routes.kind == Kind.LENGTH else 1.0 * stops


@kernel
def _try_shares(
    routes: ShortRoutes, tariff: Tariff, stops: int, least_cost: float, best_work: float
) -> None:
    """Whole, and with each share of each customer. A larger share seldom costs less."""
    problem, terms, last = routes.problem, routes.terms, routes.path[stops - 1]
    for position in range(stops):
        stop, cost, all_steps = routes.path[position], least_cost, problem.share_steps
        others = last.load - problem.load_of(stop.customer)
        for steps in range(1, all_steps + (position == 0)):
            stop.steps, load = steps, others + problem.portions[stop.customer, steps].load
            if load > problem.vehicles[terms.vehicle].room:
                break
            earned = last.earned - routes.earnings[stop.customer] * (1 - steps / all_steps)
            work = load * routes.unit if routes.kind == Kind.LOAD else best_work
            if tariff.price(cost, work) - earned < terms.reach:
                cost, work = _figures(routes, stops, work)
                _note(routes, stops, cost, work, tariff.price(cost, work) - earned)
        stop.steps = all_steps


@inline
def _note(routes: ShortRoutes, stops: int, cost: float, work: float, excess: float) -> None:
    terms = routes.terms
    if excess < terms.reach and terms.found < len(routes.found):
        row, found = routes.items[terms.found], routes.found[terms.found]
        found.key, found.cost, found.work, found.excess = terms.vehicle, cost, work, excess
        row[0], terms.found = routes.vehicle_items[terms.vehicle], terms.found + 1
        for position in range(len(routes.path)):
            stop = routes.path[position]
            steps = stop.steps * (position < stops)  # a visit of no steps is nothing
            row[1 + position] = routes.visit_items[stop.customer, steps]
            found.key ^= routes.problem.portions[stop.customer, steps].key


@inline
def _figures(routes: ShortRoutes, stops: int, work: float) -> tuple[float, float]:
    """The cost of the route in `path`, and its work. Only under `driven` is that not yet known."""
    vehicle = routes.problem.vehicles[routes.terms.vehicle]
    cost = route_cost(
        vehicle.fixed_cost, vehicle.rate, _driven(routes, routes.problem.curves, stops)
    )
    return cost, _driven(routes, routes.driven, stops) if routes.kind == Kind.DRIVEN else work


@kernel
def _driven(routes: ShortRoutes, curves: Curves, stops: int) -> float:
    problem, path, curve = routes.problem, routes.path, curves.of(routes.terms.vehicle)
    home = problem.vehicles[routes.terms.vehicle].depot
    driven, load, g, h = problem.distances[home, path[0].customer], 0.0, 0.0, 0.0
    for position in range(stops):
        visit = problem.portions[path[position].customer, path[position].steps]
        onward = path[position + 1].customer if position + 1 < stops else home
        load += visit.load
        g_before, h_before, (g, h) = g, h, look_up(curves.table, curve, load)
        type1, type2 = failures_at_visit(g_before, h_before, g, h, visit.no_demand)
        driven += step_cost(problem.distances, visit.node, onward, type1, type2, home)
    return driven
