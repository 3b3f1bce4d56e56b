"""Which type of vehicle a route should take. A larger one costs more, and reloads less."""

import math
from typing import TYPE_CHECKING

from sdvrp.alns.draft.links import NO_VEHICLE, Route
from sdvrp.alns.draft.plan import Draft
from sdvrp.alns.draft.proposal import Proposal, as_it_is
from sdvrp.model import fleet
from sdvrp.model.limits import has_limits, has_trips
from sdvrp.model.problem import Problem, has_costs
from sdvrp.recourse.curves import look_up
from sdvrp.support.compiled import Bundle, inline, kernel

if TYPE_CHECKING:
    from sdvrp.alns.draft.judging.judge import Judge

_FEW_TYPES = 4
_PARTNERS_IN_TRADE = 8

route_cost = inline(fleet.route_cost)


class PlainFleet(Bundle):
    """A few types that differ only in size. A route keeps the one that it was opened on."""

    chooses: bool
    is_nested: bool
    """The largest type can drive any route. Under limits, or with several depots, it may not."""

    @inline
    def choose_vehicles(self, plan: Draft, judge: "Judge") -> None:
        """Give each changed route its cheapest type: a spare one, or another changed route's."""

    @inline
    def likeliest(self, route: Proposal, judge: "Judge", length: float, trip: float) -> int:
        """A route's own type or a spare one, for about this length. A reload costs one trip."""
        return NO_VEHICLE


class ChoiceOfVehicles(PlainFleet):
    @kernel
    def choose_vehicles(self, plan: Draft, judge: "Judge") -> None:
        changed = plan.changed.items[: plan.changed.size()]
        for position in range(len(changed) if len(plan.in_use) > 1 else 0):
            slot = changed[position]
            if _may_change(plan.routes[slot]):
                _change_vehicle(plan, judge, slot, _cheapest_spare(as_it_is(plan, slot), judge))
                for other in changed[max(position - _PARTNERS_IN_TRADE, 0) : position]:
                    _trade_if_it_pays(plan, judge, slot, other)

    @kernel
    def likeliest(self, route: Proposal, judge: "Judge", length: float, trip: float) -> int:
        plan, own = route.plan, route.vehicle if route.route().stops else NO_VEHICLE
        curves, load, best, least = plan.problem.curves, route.cargo().load, NO_VEHICLE, math.inf
        for index in range(len(plan.in_use)):
            vehicle = plan.problem.vehicles[index]
            is_at_hand = index == own or (plan.has_spare(index) and _is_local(route, index))
            if is_at_hand and judge.gate.may_carry(route.on(index)):
                distance = length + trip * look_up(curves.table, curves.of(index), load)[0]
                cost = route_cost(vehicle.fixed_cost, vehicle.rate, distance)
                if cost < least:
                    best, least = index, cost
        return best


def fleet_of(problem: Problem) -> PlainFleet:
    """A type matters beyond its room if it has costs or limits, or changes a route's work."""
    is_nested = len(problem.vehicles) == 1 or not (has_limits(problem) or len(problem.depots) > 1)
    is_varied = has_costs(problem) or len(problem.vehicles) > _FEW_TYPES or not is_nested
    is_varied = is_varied or has_trips(problem)
    if is_varied or problem.day is not None or problem.rules.balance != "length":
        return ChoiceOfVehicles(True, is_nested)
    return PlainFleet(False, True)


@inline
def _may_change(route: Route) -> bool:
    """The type of a vehicle with several trips, like its depot, is for the removals to change."""
    return route.stops > 0 and not (route.is_barred or route.other_trips)


@inline
def _is_local(route: Proposal, vehicle: int) -> bool:
    return route.plan.problem.vehicles[vehicle].depot == route.route().depot


@inline
def _cheapest_spare(route: Proposal, judge: "Judge") -> int:
    plan, own = route.plan, route.vehicle
    best, least = own, _cost_on(route, judge, math.inf)
    is_surplus = plan.in_use[own] > plan.problem.vehicles[own].available
    for vehicle in range(len(plan.in_use)):
        if vehicle != own and plan.has_spare(vehicle) and _is_local(route, vehicle):
            ceiling = math.inf if is_surplus and best == own else least
            cost = _cost_on(route.on(vehicle), judge, ceiling)
            if cost < ceiling:
                best, least = vehicle, cost
    return best


@inline
def _trade_if_it_pays(plan: Draft, judge: "Judge", slot: int, other_slot: int) -> None:
    one, other = plan.routes[slot], plan.routes[other_slot]
    own, others, now = one.vehicle, other.vehicle, (one.cost + other.cost) * (1 - 1e-12)
    if (
        own != others
        and _may_change(other)
        and one.depot == other.depot
        and not judge.law.is_fitted
    ):
        now -= _cost_on(as_it_is(plan, slot).on(others), judge, now)
        if _cost_on(as_it_is(plan, other_slot).on(own), judge, now) < now:
            _change_vehicle(plan, judge, slot, others)
            _change_vehicle(plan, judge, other_slot, own)


@kernel
def _cost_on(route: Proposal, judge: "Judge", ceiling: float) -> float:
    """A route's cost on some type; infinite if it breaks a rule, or would not beat the ceiling."""
    vehicle, length = route.plan.problem.vehicles[route.vehicle], route.route().length
    if route_cost(vehicle.fixed_cost, vehicle.rate, length) > ceiling or not judge.gate.carries(
        route
    ):
        return math.inf
    cost = route_cost(vehicle.fixed_cost, vehicle.rate, length + judge.law.recourse(route))
    is_own = route.vehicle == route.route().vehicle
    return cost if cost < ceiling and (is_own or judge.gate.allows_order(route)) else math.inf


@inline
def _change_vehicle(plan: Draft, judge: "Judge", slot: int, vehicle: int) -> None:
    if vehicle != plan.routes[slot].vehicle:
        plan.set_aside(plan.routes[slot])
        plan.routes[slot].vehicle = vehicle
        judge.reprice(plan, slot)
