"""How the trips of a vehicle that goes out more than once are added up, offered and combined."""

from typing import TYPE_CHECKING

from sdvrp.alns.draft.dice import Dice
from sdvrp.alns.draft.links import NO_SLOT, Route
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.proposal import as_it_is
from sdvrp.alns.draft.trips import chain, has_spare_trip, pretend, stop_pretending
from sdvrp.model.limits import has_trips
from sdvrp.model.problem import Problem
from sdvrp.support.compiled import Bundle, inline, kernel

if TYPE_CHECKING:
    from sdvrp.alns.draft.judging.judge import Judge

_TRIES_TO_COMBINE, _MOST_TRIES = 3, 40


class OneTrip(Bundle):
    """Each vehicle goes out once."""

    @inline
    def reprice_all(self, plan: Draft, judge: "Judge", slot: int) -> None:
        """Each trip of this one's vehicle, and their work together."""

    @inline
    def stand_in(self, plan: Draft, rng: Dice) -> None:
        """Let the spare slots for trips stand for a further trip of some vehicles."""

    @inline
    def chain(self, plan: Draft, slot: int, earlier: int) -> None:
        """Let a new route be the trip after another."""

    @inline
    def follow(self, plan: Draft, slot: int, stand_in: Route) -> None:
        """Put a new route in the place that a spare slot stood for."""

    @inline
    def combine(self, plan: Draft, judge: "Judge", rng: Dice) -> None:
        """Where it saves a vehicle's cost, give a changed lone trip to a vehicle that has time."""


class SeveralTrips(OneTrip):
    @kernel
    def reprice_all(self, plan: Draft, judge: "Judge", slot: int) -> None:
        first = slot = plan.first_trip(slot)
        work = 0.0
        while slot != NO_SLOT:
            judge.price(plan, slot)
            work, slot = work + plan.routes[slot].work, plan.routes[slot].later
        while first != NO_SLOT:
            route, first = plan.routes[first], plan.routes[first].later
            route.work = work
            plan.add_up(route, 1)

    @kernel
    def stand_in(self, plan: Draft, rng: Dice) -> None:
        for slot in range(2 * len(plan.in_use), plan.spare_slots()):
            spare, beside = plan.routes[slot], _any_with_spare_trip(plan, rng)
            stop_pretending(plan, spare)
            if beside != NO_SLOT:
                other = plan.routes[beside]
                spare.vehicle, spare.work = other.vehicle, other.work
                spare.first = spare.last = spare.depot = other.depot
                pretend(plan, spare, beside, rng.uniform() < 0.5)

    @inline
    def chain(self, plan: Draft, slot: int, earlier: int) -> None:
        chain(plan, slot, earlier, True)

    @inline
    def follow(self, plan: Draft, slot: int, stand_in: Route) -> None:
        comes_after = stand_in.earlier != NO_SLOT
        beside = stand_in.earlier if comes_after else stand_in.later
        if beside != NO_SLOT and has_spare_trip(plan, plan.routes[beside]):
            chain(plan, slot, beside, comes_after)

    @kernel
    def combine(self, plan: Draft, judge: "Judge", rng: Dice) -> None:
        changes = plan.changed.size()
        for slot in plan.changed.items[:changes]:
            route = plan.routes[slot]
            is_lone = route.stops and not (route.other_trips or route.is_barred)
            if is_lone and _is_worth_saving(plan, route):
                for _ in range(min(max(changes // 2, _TRIES_TO_COMBINE), _MOST_TRIES)):
                    beside, comes_after = _any_with_spare_trip(plan, rng), rng.uniform() < 0.5
                    if _fits(plan, judge, slot, beside, comes_after):
                        chain(plan, slot, beside, comes_after)
                        judge.reprice(plan, slot)
                        break


def trips_of(problem: Problem) -> OneTrip:
    return SeveralTrips() if has_trips(problem) else OneTrip()


@inline
def _any_with_spare_trip(plan: Draft, rng: Dice) -> int:
    """A slot at random, or NO_SLOT if that one has none. Those just changed often have time."""
    slot, changes = plan.visits[rng.between(1, plan.problem.customers)].slot, plan.changed.size()
    if changes and rng.uniform() < 0.5:
        slot = plan.changed.items[rng.between(0, changes - 1)]
    is_in_use = slot != NO_SLOT and plan.routes[slot].stops > 0
    return slot if is_in_use and has_spare_trip(plan, plan.routes[slot]) else NO_SLOT


@inline
def _is_worth_saving(plan: Draft, route: Route) -> bool:
    problem, routes = plan.problem, plan.totals.routes
    vehicle = problem.vehicles[route.vehicle]
    is_surplus = plan.in_use[route.vehicle] > vehicle.available or routes > problem.max_vehicles
    return (vehicle.fixed_cost > 0 or is_surplus) and routes > problem.min_vehicles


@inline
def _fits(plan: Draft, judge: "Judge", slot: int, beside: int, comes_after: bool) -> bool:
    route = plan.routes[slot]
    if beside in (NO_SLOT, slot) or plan.routes[beside].vehicle != route.vehicle:
        return False
    pretend(plan, route, beside, comes_after)
    trip = as_it_is(plan, slot)
    fits = judge.gate.has_room(trip.cargo()) and judge.gate.allows_order(trip)
    stop_pretending(plan, route)
    return fits
