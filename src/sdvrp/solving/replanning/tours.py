"""Routes as values, with the gate's verdict on each and its exact price."""

import copy
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.plan import Plan, Route, Visit
from sdvrp.model.problem import Problem, depot_of, driven_by
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.gate.rule import END, Cargo
from sdvrp.recourse.gate.rules import Gate, gate_of, rules_for
from sdvrp.recourse.padding import reorderings
from sdvrp.recourse.portions import Portion, Portions, portions_of
from sdvrp.recourse.pricing import price_route
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record

_PLACES_PRICED = 2


@dataclass(frozen=True, eq=False)
class Tour:
    """A route with a type of vehicle, by its index, or with none as yet."""

    maker: "Tours"
    vehicle: int | None
    visits: tuple[Visit, ...]

    @cached_property
    def customers(self) -> frozenset[int]:
        return frozenset(visit.customer for visit in self.visits)

    @cached_property
    def route(self) -> Route:
        assert self.vehicle is not None
        problem = self.maker.problem
        return driven_by(problem, problem.vehicles[self.vehicle], self.visits)

    @cached_property
    def nodes(self) -> Integers:
        """From the depot and back."""
        problem = self.maker.problem
        depot = depot_of(problem, problem.vehicles[self.vehicle or 0])
        return np.array([depot, *(visit.customer for visit in self.visits), depot])

    @cached_property
    def legs(self) -> Floats:
        return self.maker.problem.distances[self.nodes[:-1], self.nodes[1:]]

    @cached_property
    def is_allowed(self) -> bool:
        if self.vehicle is None or not self.visits:
            return not self.visits
        wanted = np.arange(len(self.visits)) == len(self.visits) - 1
        wanted &= self.legs.max() < np.inf
        return bool(self.maker.ask(self.vehicle, self.visits, wanted)[-1])

    @cached_property
    def priced(self) -> PricedRoute:
        return self.maker.price(self.route)

    def on(self, vehicle: int | None) -> "Tour":
        return self.maker.tour(vehicle, self.visits)

    def backwards(self) -> "Tour":
        return self.maker.tour(self.vehicle, self.visits[::-1])

    def without(self, customers: frozenset[int]) -> "Tour":
        if self.customers.isdisjoint(customers):
            return self
        others = (visit for visit in self.visits if visit.customer not in customers)
        return self.maker.tour(self.vehicle, others)

    def offers(self, visit: Visit) -> list["Tour"]:
        """This tour with one more visit, at the few allowed places that add the least distance."""
        if visit not in self._offers:
            self._offers[visit] = [
                self.maker.tour(self.vehicle, (*self.visits[:place], visit, *self.visits[place:]))
                for place in self._places(visit)[:_PLACES_PRICED]
            ]
        return [each for each in self._offers[visit] if each.is_allowed]

    @cached_property
    def _offers(self) -> dict[Visit, list["Tour"]]:
        return {}

    def _places(self, visit: Visit) -> list[int]:
        if self.vehicle is None or visit.customer in self.customers:
            return []
        roads, nodes, is_missing = self.maker.problem.distances, self.nodes, np.isinf(self.legs)
        detours = roads[nodes[:-1], visit.customer] + roads[visit.customer, nodes[1:]]
        detours -= np.where(is_missing, 0, self.legs)
        has_roads = (detours < np.inf) & (is_missing.sum() == is_missing)
        places = np.flatnonzero(self.maker.ask(self.vehicle, (*self.visits, visit), has_roads))
        return places[np.argsort(detours[places], kind="stable")].tolist()


class Tours:
    """Makes each tour of a problem once, so that nothing is asked or priced twice."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.rules, self.questions = problem, rules_for(problem), 0
        self._made: dict[tuple[int | None, tuple[Visit, ...]], Tour] = {}
        self._priced_in = problem
        if problem.rules.balance != "duration" and not problem.rules.no_padding:
            self._priced_in = copy.copy(problem)  # timetables are slow, and add nothing to a cost
            vars(self._priced_in)["day"] = None

    def tour(self, vehicle: int | None, visits: Iterable[Visit] = ()) -> Tour:
        key = vehicle, tuple(visits)
        if key not in self._made:
            self._made[key] = Tour(self, *key)
        return self._made[key]

    def audit(self, tours: Iterable[Tour]) -> bool:
        """Whether all are allowed. The evaluator has the last word, as the gate may estimate."""
        driven = [tour for tour in tours if tour.visits and tour.vehicle is not None]
        result = evaluate(self.problem, Plan(tour.route for tour in driven))
        for tour, priced in zip(driven, result.routes, strict=True):
            breaks = any(any(rule.breaches(self.problem, priced)) for rule in self.rules)
            vars(tour)["is_allowed"] = priced.length < np.inf and not breaks
        return all(tour.is_allowed for tour in driven)

    def price(self, route: Route) -> PricedRoute:
        """Where padding is forbidden, in the order that the route will end up in."""
        priced = price_route(self._priced_in, route)
        if self.problem.rules.no_padding:
            return price_route(self.problem, reorderings(self.problem, [priced])[0][0])
        return priced

    def ask(
        self, vehicle: int, visits: tuple[Visit, ...], places: NDArray[np.bool_]
    ) -> NDArray[np.bool_]:
        """At which of these places the gate allows the last visit to be."""
        self.questions += 1
        steps, listed = self.problem.rules.share_steps, self._listed
        listed.rows[: len(visits)] = [x * (steps + 1) + round(share * steps) for x, share in visits]
        _try_places(self.gate, listed, vehicle, sum(share < 1 for _, share in visits), places)
        return places

    @cached_property
    def gate(self) -> Gate:
        return gate_of(rule.of(self.problem, self._portions) for rule in self.rules)

    @cached_property
    def _portions(self) -> Portions:
        return portions_of(self.problem)

    @cached_property
    def _listed(self) -> "_Listed":
        """Only one, since a kernel is slow to take a bundle that it has not seen."""
        rows = np.zeros(self.problem.size + 1, np.int64)
        return _Listed(self._portions.grid[:].ravel(), rows, record(_Heading))


class _Heading:
    vehicle: int
    stops: int
    splits: int


class _Listed(Bundle):
    """A `RouteView` of a plain list."""

    portions: Records[Portion]
    rows: Integers
    heading: _Heading

    @inline
    def cargo(self) -> Cargo:
        heading, load, variance, key = self.heading, 0.0, 0.0, 0
        for row in self.rows[: heading.stops]:
            portion = self.portions[row]
            load, variance = load + portion.load, variance + portion.variance
            key ^= portion.key
        return Cargo(heading.vehicle, load, variance, heading.stops, heading.splits, key, 1, 0)

    @inline
    def trip(self, number: int) -> "_Listed":
        return self

    @inline
    def first(self) -> int:
        return 0

    @inline
    def following(self, stop: int) -> int:
        return stop + 1 if stop + 1 < self.heading.stops else END

    @inline
    def portion(self, stop: int) -> Portion:
        return self.portions[self.rows[stop]]


@kernel
def _try_places(
    gate: Gate, route: _Listed, vehicle: int, splits: int, places: NDArray[np.bool_]
) -> None:
    """Move the last visit to the front step by step, and strike out the places that are barred."""
    route.heading.vehicle, route.heading.stops, route.heading.splits = vehicle, len(places), splits
    is_carried, rows = gate.carries(route), route.rows
    for place in range(len(places) - 1, -1, -1):
        places[place] = places[place] and is_carried and gate.allows_order(route)
        if place:
            rows[place - 1], rows[place] = rows[place], rows[place - 1]
