"""The removals of the `tuned` preset. Each makes room in one neighbourhood."""

from sdvrp.alns.draft import Dice, Draft, Judge
from sdvrp.alns.operators.registry import Situation, operator
from sdvrp.alns.operators.removals.strings import (
    LONGEST_STRING,
    remove_string,
    shed_excess,
    strings_around,
)

_ORDERS_IN_A_LOAD = 2.5  # with fewer, routes are too short to have tails


@operator()
def strings(plan: Draft, judge: Judge, rng: Dice) -> None:
    """Runs of consecutive visits from the routes that pass near one customer."""
    strings_around(plan, rng.next_seed(plan), 1.0, rng)


@operator()
def short_strings(plan: Draft, judge: Judge, rng: Dice) -> None:
    strings_around(plan, rng.next_seed(plan), 1 / 3, rng)


@operator(lambda it: it.is_tiny, goes_with="strings")
def scatter(plan: Draft, judge: Judge, rng: Dice) -> None:
    """Any of the customers nearest to one, whichever routes they are on."""
    seed, chance = rng.next_seed(plan), rng.uniform()
    for customer in plan.problem.neighbours[seed, :LONGEST_STRING]:
        if customer == seed or rng.uniform() < chance:
            plan.remove(customer)


@operator(lambda it: it.greed_misleads or it.is_balancing)
def whole_route(plan: Draft, judge: Judge, rng: Dice) -> None:
    """A light route and strings around it, so that the plan may manage with a vehicle fewer."""
    seed, rival = rng.next_seed(plan), rng.next_seed(plan)
    if plan.route_of(rival).load < plan.route_of(seed).load:
        seed = rival
    remove_string(plan, seed, min(plan.route_of(seed).stops, 2 * LONGEST_STRING), 0, rng)
    strings_around(plan, seed, 1 / 2, rng)


def _has_long_routes(it: Situation) -> bool:
    return it.problem.capacity >= _ORDERS_IN_A_LOAD * it.problem.demand.means.mean()


@operator(_has_long_routes, is_stand_in=True)
def tails(plan: Draft, judge: Judge, rng: Dice) -> None:
    """Two neighbouring routes exchange their ends, and shed what then does not fit."""
    seed = rng.next_seed(plan)
    neighbour = rng.any_neighbour(plan, seed, 10)
    slot, other_slot = plan.visits[seed].slot, plan.visits[neighbour].slot
    route, other = plan.routes[slot], plan.routes[other_slot]
    plan.remove(route.split)
    plan.remove(other.split)
    if slot != other_slot and plan.serves(seed) and plan.serves(neighbour):
        if rng.uniform() < 0.5:
            plan.reverse(other)
        old_tail = plan.visits[seed].next
        plan.move_tail(neighbour, other.depot, slot, seed)
        plan.move_tail(old_tail, route.depot, other_slot, other.last)
        shed_excess(plan, judge, slot, rng)
        shed_excess(plan, judge, other_slot, rng)
    strings_around(plan, seed, 1 / 3, rng)


@operator(lambda it: it.is_balancing)
def long_and_short(plan: Draft, judge: Judge, rng: Dice) -> None:
    """Strings from a route with unusual work and from a neighbour that errs the other way."""
    mean, seed = plan.totals.work / plan.totals.routes, rng.any_customer(plan)
    for _ in range(3):
        rival = rng.any_customer(plan)
        if abs(plan.route_of(rival).work - mean) > abs(plan.route_of(seed).work - mean):
            seed = rival
    partner, excess = seed, plan.route_of(seed).work - mean
    for _ in range(4):
        rival = rng.any_neighbour(plan, seed, 30)
        if excess * plan.route_of(rival).work < excess * plan.route_of(partner).work:
            partner = rival
    for customer in (seed, partner):
        if plan.serves(customer):
            remove_string(plan, customer, rng.between(1, 3), 0, rng)
