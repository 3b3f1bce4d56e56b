"""An insertion's scratch space: the routes that it considers, and what it finds out about them."""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.alns.draft import NO_SLOT, NOBODY, Draft
from sdvrp.alns.draft.links import NO_VEHICLE
from sdvrp.alns.operators.placing.gaps import Gap
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, records
from sdvrp.support.compiled.stacks import Stack, empty_stack

_NEARBY_VISITS = 8


class Place(NamedTuple):
    """Where a visit would go, and how its route would then be driven."""

    price: float
    """What it adds to the objective; infinite if it does not fit."""
    slot: int
    steps: int
    after: int
    backwards: bool
    vehicle: int


NOWHERE = Place(math.inf, NO_SLOT, 0, NOBODY, False, NO_VEHICLE)


class Shortlist(Bundle):
    slots: Stack
    """The routes under consideration. A position in this list is called an option."""
    floors: Floats
    """For each option, an estimate of its price from below."""
    offers: Records[Place]
    """By option and steps, the best place there."""
    gaps: Records[Gap]
    """The places on the route that is being priced."""
    nearby: Integers
    """The customers beside whom the insertion is looking."""
    listed_as: Integers
    """For each slot, its option counted from 1, while the nearby routes are being listed."""
    ranks: Floats
    """For each waiting customer, while they are being sorted."""

    @inline
    def clear(self) -> None:
        self.slots.keep(0)

    @inline
    def consider(self, slot: int) -> None:
        self.floors[self.slots.size()] = -math.inf
        self.slots.push(slot)

    @inline
    def consider_new_routes(self, plan: Draft, of_each_type: int) -> None:
        for slot in range(of_each_type * len(plan.in_use)):
            self.consider(slot)
        self.consider_new_trips(plan)

    @inline
    def consider_new_trips(self, plan: Draft) -> None:
        for slot in range(2 * len(plan.in_use), plan.spare_slots()):
            if plan.routes[slot].other_trips:
                self.consider(slot)

    @kernel
    def list_routes(self, plan: Draft, only_unpaired: bool, but: int) -> None:
        """Start afresh with the routes in use, but for one slot."""
        self.clear()
        for slot in range(len(plan.routes)):
            route = plan.routes[slot]
            if route.stops and slot != but and (route.split == NOBODY or not only_unpaired):
                self.consider(slot)

    @inline
    def note(self, option: int, steps: int, place: Place) -> None:
        it = self.offers[option, steps]
        it.price, it.slot, it.steps, it.after, it.backwards, it.vehicle = place  # type: ignore[misc]

    @inline
    def offer(self, option: int, steps: int) -> Place:
        it = self.offers[option, steps]
        return Place(it.price, it.slot, it.steps, it.after, it.backwards, it.vehicle)


def shortlist_for(plan: Draft, gate_is_choosy: bool) -> Shortlist:
    """Where the gate bars many orders, many routes that have room will make no offer."""
    slots, problem = len(plan.routes), plan.problem
    return Shortlist(
        slots=empty_stack(slots),
        floors=np.zeros(slots),
        offers=records(Place, slots, problem.share_steps + 1),
        gaps=records(Gap, problem.customers + 1),
        nearby=np.zeros(_NEARBY_VISITS * (3 if gate_is_choosy else 1), np.int64),
        listed_as=np.zeros(slots, np.int64),
        ranks=np.zeros(problem.customers),
    )
