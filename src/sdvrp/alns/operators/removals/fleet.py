"""The removals that change the fleet. A fixed cost is a wall that no insertion climbs."""

from sdvrp.alns.draft import NO_SLOT, Dice, Draft, Judge
from sdvrp.alns.draft.judging.vehicle_choice import fleet_of
from sdvrp.alns.draft.trips import hand_over, set_free
from sdvrp.alns.operators.registry import operator
from sdvrp.alns.operators.removals.strings import remove_string, shed_excess, strings_around
from sdvrp.model.problem import Problem, has_costs
from sdvrp.support.compiled import kernel

_MOST_MERGED = 40


def _has_a_fleet(problem: Problem) -> bool:
    return len(problem.vehicles) > 1 or fleet_of(problem).chooses


@operator(lambda it: len(it.problem.vehicles) > 1, is_compiled_for=_has_a_fleet)
def vehicles(plan: Draft, judge: Judge, rng: Dice) -> None:
    """A route takes another type of vehicle: from a route that has one, if none is spare."""
    seed = rng.any_customer(plan)
    slot, wanted = plan.visits[seed].slot, rng.between(0, len(plan.in_use) - 1)
    owner = plan.visits[rng.any_customer(plan)].slot
    if not plan.has_spare(wanted):
        wanted = plan.routes[owner].vehicle
        _force_vehicle(plan, judge, owner, plan.routes[slot].vehicle, rng)
    _force_vehicle(plan, judge, slot, wanted, rng)
    strings_around(plan, seed, 1 / 2, rng)


@operator(
    lambda it: len(it.problem.vehicles) > 1 and has_costs(it.problem), is_compiled_for=_has_a_fleet
)
def merge(plan: Draft, judge: Judge, rng: Dice) -> None:
    """A route takes a larger vehicle, and its neighbours are emptied until that would be full."""
    seed = rng.next_seed(plan)
    slot, load, own = plan.visits[seed].slot, plan.route_of(seed).load, plan.route_of(seed).vehicle
    vehicle = rng.between(own, len(plan.in_use) - 1)
    vehicle = vehicle if plan.has_spare(vehicle) else own
    _force_vehicle(plan, judge, slot, vehicle, rng)
    wanted = plan.problem.vehicles[vehicle].room * (0.7 + 0.3 * rng.uniform())
    for neighbour in plan.problem.neighbours[seed]:
        if plan.serves(neighbour) and plan.visits[neighbour].slot != slot:
            load += plan.route_of(neighbour).load
            remove_string(plan, neighbour, plan.route_of(neighbour).stops, 0, rng)
            if load >= wanted or plan.waiting.size() >= _MOST_MERGED:
                break
    strings_around(plan, seed, 1 / 3, rng)


@kernel
def _force_vehicle(plan: Draft, judge: Judge, slot: int, vehicle: int, rng: Dice) -> None:
    """With all its trips. Those that the type may not make get vehicles of their own."""
    slot, made = plan.first_trip(slot), 0
    may_rotate = len(plan.problem.distances) > plan.problem.customers + 1 and rng.uniform() < 0.7
    while slot != NO_SLOT:
        trip, slot, made = slot, plan.routes[slot].later, made + 1
        hand_over(plan, trip, vehicle, may_rotate)
        if made > plan.problem.vehicles[vehicle].trips:
            set_free(plan, trip)
    for trip in plan.changed.items[: plan.changed.size()]:
        shed_excess(plan, judge, trip, rng)
