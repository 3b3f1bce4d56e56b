"""A plan as linked lists, and the ways to edit it. The prices of routes are left to the judge."""

import numpy as np

from sdvrp.alns.draft.links import NO_SLOT, NOBODY, Route, Totals, Visit, Visitor
from sdvrp.alns.draft.problem_arrays import ProblemArrays
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record, records
from sdvrp.support.compiled.stacks import Stack, empty_stack


class Draft(Bundle):
    problem: ProblemArrays
    visits: Records[Visit]
    routes: Records[Route]
    totals: Totals
    in_use: Integers
    """The number of routes of each type of vehicle."""
    waiting: Stack
    """The customers who have been removed."""
    changed: Stack
    """The slots of the routes that have changed since it was last copied."""
    editions: Integers
    """One number: the last edition that a route was given."""

    @inline
    def route_of(self, customer: int) -> Route:
        return self.routes[self.visits[customer].slot]

    @inline
    def serves(self, customer: int) -> bool:
        return self.visits[customer].slot != NO_SLOT

    @inline
    def spare_slots(self) -> int:
        """How many stand for new routes, two of each type as a split may open two, or new trips."""
        return 2 * len(self.in_use) + self.problem.stand_ins

    @inline
    def first_trip(self, slot: int) -> int:
        while self.routes[slot].earlier != NO_SLOT:
            slot = self.routes[slot].earlier
        return slot

    @inline
    def has_spare(self, vehicle: int) -> bool:
        return self.in_use[vehicle] < self.problem.vehicles[vehicle].available

    @kernel
    def remove(self, customer: int) -> None:
        """Take a customer out of the plan, both visits if it is split, to wait for insertion."""
        if customer != NOBODY and self.serves(customer):
            for index in range(customer, len(self.visits), self.problem.twin):
                if self.visits[index].slot != NO_SLOT:
                    self.unlink(index)
            self.waiting.push(customer)

    @kernel
    def link(self, visitor: Visitor, slot: int, after: int) -> None:
        """Add a visit to a route, after another visit or its depot."""
        problem, route, customer = self.problem, self.routes[slot], visitor.customer
        index = customer + problem.twin if self.serves(customer) else customer
        visit, portion = self.visits[index], problem.portions[customer, visitor.steps]
        visit.slot, visit.steps = slot, visitor.steps
        visit.load, visit.no_demand = portion.load, portion.no_demand
        visit.to_depot = problem.inbound[route.depot, customer]
        visit.from_depot = problem.distances[route.depot, customer]
        ahead = route.first if after == route.depot else self.visits[after].next
        self.join(route, after, index)
        self.join(route, index, ahead)
        self._tally(visit, 1)

    @inline
    def unlink(self, index: int) -> None:
        visit = self.visits[index]
        self.join(self.routes[visit.slot], visit.previous, visit.next)
        self._tally(visit, -1)
        visit.slot = NO_SLOT

    @inline
    def join(self, route: Route, before: int, after: int) -> None:
        """Make one visit follow another. Either may be the depot."""
        tail, head, distances = self.visits[before], self.visits[after], self.problem.distances
        if before == route.depot:
            route.first = after
        else:
            tail.next, tail.to_next = after, distances[tail.customer, head.customer]
        if after == route.depot:
            route.last = before
        else:
            head.previous, head.to_previous = before, distances[head.customer, tail.customer]

    @kernel
    def move_tail(self, first: int, depot: int, slot: int, after: int) -> None:
        """Move a whole visit, and all that follow it on the way to its depot, to another route."""
        while first != depot:
            customer, first = first, self.visits[first].next
            self.unlink(customer)
            self.link(Visitor(customer, self.problem.share_steps), slot, after)
            after = customer

    @kernel
    def reverse(self, route: Route) -> None:
        index = route.first
        route.first, route.last = route.last, route.first
        while index != route.depot:
            visit = self.visits[index]
            index = visit.next
            visit.next, visit.previous = visit.previous, visit.next
            visit.to_next, visit.to_previous = visit.to_previous, visit.to_next

    @inline
    def open_route(self, vehicle: int, hint: int) -> int:
        """An empty slot, given this type. Searching from a customer's number finds one fast."""
        slot = self.spare_slots() + hint
        while self.routes[slot].stops or self.routes[slot].is_counted:
            slot = slot + 1 if slot + 1 < len(self.routes) else self.spare_slots()
        self.note_change(slot)
        route = self.routes[slot]
        route.vehicle, route.is_barred = vehicle, False
        route.first = route.last = route.depot = self.problem.vehicles[vehicle].depot
        return slot

    @inline
    def note_change(self, slot: int) -> None:
        if not self.routes[slot].is_changed:
            self.routes[slot].is_changed = True
            self.changed.push(slot)

    @inline
    def forget_changes(self) -> None:
        for slot in self.changed.items[: self.changed.size()]:
            self.routes[slot].is_changed = False
        self.changed.keep(0)

    @inline
    def set_aside(self, route: Route) -> None:
        """Take a route out of the totals until it is repriced, and outdate all notes on it."""
        self.renew(route)
        if route.is_counted:
            self.add_up(route, -1)
        if route.other_trips:
            self._tell_other_trips(route, 0)

    @inline
    def renew(self, route: Route) -> None:
        route.edition = self.editions[0] = self.editions[0] + 1

    @inline
    def add_up(self, route: Route, sign: int) -> None:
        totals, vehicles = self.totals, sign * (route.earlier == NO_SLOT)
        totals.cost += sign * (route.cost + route.correction)
        totals.work += vehicles * route.work
        totals.squares += vehicles * route.work**2
        totals.routes += vehicles
        totals.barred += sign * route.is_barred
        self.in_use[route.vehicle] += vehicles
        route.is_counted = sign > 0

    @kernel
    def recount(self) -> None:
        """Add up the totals afresh, since running sums drift."""
        self.totals.cost = self.totals.work = self.totals.squares = 0.0
        self.totals.routes = self.totals.barred = 0
        for vehicle in range(len(self.in_use)):
            self.in_use[vehicle] = 0
        for slot in range(len(self.routes)):
            if self.routes[slot].is_counted:
                self.add_up(self.routes[slot], 1)

    @inline
    def _tally(self, visit: Visit, sign: int) -> None:
        route, portion = self.routes[visit.slot], self.problem.portions[visit.customer, visit.steps]
        self.note_change(visit.slot)
        route.stops += sign
        route.load += sign * portion.load
        route.variance += sign * portion.variance
        route.key ^= portion.key
        if visit.steps < self.problem.share_steps:
            route.split = visit.customer if sign > 0 else NOBODY
        if route.other_trips:
            self._tell_other_trips(route, sign)

    @kernel
    def _tell_other_trips(self, route: Route, stops: int) -> None:
        """One trip gains so many stops, or is set aside. If it has lost its last, it leaves."""
        leaves = stops < 0 and route.stops == 0
        for is_earlier in (True, False):
            slot = route.earlier if is_earlier else route.later
            while slot != NO_SLOT:
                other = self.routes[slot]
                other.other_stops += stops
                other.other_trips -= leaves
                if leaves or not stops:
                    self.note_change(slot)
                    self.renew(other)
                    if other.is_counted:
                        self.add_up(other, -1)
                slot = other.earlier if is_earlier else other.later
        if leaves:
            self.unchain(route)

    @inline
    def unchain(self, route: Route) -> None:
        """Only the links. The other trips must have been set aside, and their counts mended."""
        if route.is_counted:
            self.add_up(route, -1)
        if route.earlier != NO_SLOT:
            self.routes[route.earlier].later = route.later
        if route.later != NO_SLOT:
            self.routes[route.later].earlier = route.earlier
        route.earlier = route.later = NO_SLOT
        route.other_trips = route.other_stops = 0


def empty_draft(problem: ProblemArrays) -> Draft:
    """A plan in which every movable customer waits."""
    types, customers = len(problem.vehicles), np.arange(1, problem.customers + 1)
    visits = records(Visit, len(problem.distances) + len(customers))
    visits["customer"], visits["slot"] = [*range(len(problem.distances)), *customers], NO_SLOT
    routes = records(Route, 2 * types + problem.stand_ins + len(visits))
    routes["earlier"] = routes["later"] = NO_SLOT
    routes["vehicle"], routes["split"] = np.arange(len(routes)) % types, NOBODY
    routes["first"] = routes["last"] = routes["depot"] = problem.vehicles["depot"][
        routes["vehicle"]
    ]
    return Draft(
        problem=problem,
        visits=visits,
        routes=routes,
        totals=record(Totals),
        in_use=np.zeros(types, np.int64),
        waiting=Stack(problem.movable.copy(), np.array([len(problem.movable)])),
        changed=empty_stack(len(routes)),
        editions=np.zeros(1, np.int64),
    )
