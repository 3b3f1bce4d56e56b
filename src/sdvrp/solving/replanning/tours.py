"""Routes as values, with the gate's verdict on each and its exact price."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.limits import limits_of
from sdvrp.model.plan import Plan, Route, Visit
from sdvrp.model.problem import Problem, depot_of, driven_by
from sdvrp.model.result import PricedRoute
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.gate.rules import rules_for
from sdvrp.recourse.padding import reorderings
from sdvrp.recourse.pricing import price_route
from sdvrp.solving.replanning.gatekeeper import HOME, Gatekeeper
from sdvrp.support.arrays import Floats, Integers

_PLACES_PRICED = 2


@dataclass(frozen=True, eq=False)
class Tour:
    """A route with a type of vehicle, by its index, or with none as yet."""

    maker: "Tours"
    vehicle: int | None
    visits: tuple[Visit, ...]
    """With `HOME` between two trips."""

    @cached_property
    def served(self) -> list[int]:
        """Its customers in order, each once."""
        return list(dict.fromkeys(visit.customer for visit in self.visits if visit != HOME))

    @cached_property
    def customers(self) -> frozenset[int]:
        return frozenset(self.served)

    @cached_property
    def route(self) -> Route:
        assert self.vehicle is not None
        problem, returns = self.maker.problem, accumulate(visit == HOME for visit in self.visits)
        stops = [(x, 1 + made) for x, made in zip(self.visits, returns, strict=True) if x != HOME]
        return driven_by(problem, problem.vehicles[self.vehicle], *zip(*stops, strict=True))

    @cached_property
    def nodes(self) -> Integers:
        """From the depot and back."""
        depot = self.maker.depots[self.vehicle or 0]
        return np.array([depot, *(visit.customer or depot for visit in self.visits), depot])

    @cached_property
    def legs(self) -> Floats:
        return self.maker.problem.distances[self.nodes[:-1], self.nodes[1:]]

    @cached_property
    def spare_trips(self) -> int:
        return self.maker.most_trips[self.vehicle or 0] - 1 - self.visits.count(HOME)

    @cached_property
    def is_allowed(self) -> bool:
        if self.vehicle is None or not self.visits:
            return not self.visits
        wanted = np.arange(len(self.visits)) == len(self.visits) - 1
        wanted &= self.legs.max() < np.inf and self.spare_trips >= 0
        return bool(self.maker.ask(self.vehicle, self.visits, wanted)[-1])

    @cached_property
    def priced(self) -> PricedRoute:
        return self.maker.price(self.route)

    def on(self, vehicle: int | None) -> "Tour":
        return self.maker.tour(vehicle, self.visits)

    def variants(self) -> Iterator["Tour"]:
        """As it is, backwards, and with one more return to the depot."""
        yield from (self, self.maker.tour(self.vehicle, self.visits[::-1]))
        if max(self.maker.most_trips) > 1:
            yield from (self._with(place, HOME) for place in range(1, len(self.visits)))

    def without(self, customers: frozenset[int]) -> "Tour":
        if self.customers.isdisjoint(customers):
            return self
        others = (visit for visit in self.visits if visit.customer not in customers)
        return self.maker.tour(self.vehicle, others)

    def offers(self, visit: Visit) -> list["Tour"]:
        """With one more visit: at the allowed places that add least, or on a trip of its own."""
        if visit not in self._offers:
            offers = [self._with(place, visit) for place in self._places(visit)[:_PLACES_PRICED]]
            if self.visits and self.spare_trips > 0:
                returns = (place for place, each in enumerate(self.visits) if each == HOME)
                ends = (len(self.visits), *returns, 0)
                offers += (self._with(place, HOME, visit, HOME) for place in ends)
            self._offers[visit] = offers
        return [each for each in self._offers[visit] if each.is_allowed]

    def _with(self, place: int, *more: Visit) -> "Tour":
        return self.maker.tour(self.vehicle, (*self.visits[:place], *more, *self.visits[place:]))

    @cached_property
    def _offers(self) -> dict[Visit, list["Tour"]]:
        return {}

    def _places(self, visit: Visit) -> list[int]:
        if self.vehicle is None:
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
        self.problem, self.questions = problem, 0
        self.depots = [depot_of(problem, each) for each in problem.vehicles]
        self.most_trips = [limits_of(problem, each).trips for each in problem.vehicles]
        self._made: dict[tuple[int | None, tuple[Visit, ...]], Tour] = {}
        self._priced_in = problem
        if problem.rules.balance != "duration" and not problem.rules.no_padding:
            self._priced_in = copy.copy(problem)  # timetables are slow, and add nothing to a cost
            vars(self._priced_in)["day"] = None

    def tour(self, vehicle: int | None, visits: Iterable[Visit] = ()) -> Tour:
        """An empty trip is dropped."""
        if HOME in (visits := tuple(visits)):
            runs = groupby(visits, lambda visit: visit == HOME)
            visits = joined(trip for is_home, trip in runs if not is_home)
        if (vehicle, visits) not in self._made:
            self._made[vehicle, visits] = Tour(self, vehicle, visits)
        return self._made[vehicle, visits]

    def audit(self, tours: Iterable[Tour]) -> bool:
        """Whether all are allowed. The evaluator has the last word, as the gate may estimate."""
        driven = [tour for tour in tours if tour.visits and tour.vehicle is not None]
        result = evaluate(self.problem, Plan(tour.route for tour in driven))
        rules = rules_for(self.problem)
        for tour, priced in zip(driven, result.routes, strict=True):
            keeps = not any(any(rule.breaches(self.problem, priced)) for rule in rules)
            vars(tour)["is_allowed"] = keeps and priced.length < np.inf and tour.spare_trips >= 0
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
        self.gatekeeper.strike_out(vehicle, visits, places)
        return places

    @cached_property
    def gatekeeper(self) -> Gatekeeper:
        """A plan that needs no mending compiles none."""
        return Gatekeeper(self.problem)


def joined(trips: Iterable[Iterable[Visit]]) -> tuple[Visit, ...]:
    return tuple(visit for trip in trips for visit in (HOME, *trip))[1:]
