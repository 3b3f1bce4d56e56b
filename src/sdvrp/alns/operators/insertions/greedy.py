"""Putting the waiting customers back one by one, each where the objective rises least."""

import math
from typing import NamedTuple

from sdvrp.alns.draft import Dice, Draft, Judge, Visitor, with_visitor
from sdvrp.alns.draft.links import NO_VEHICLE
from sdvrp.alns.draft.score import is_balancing
from sdvrp.alns.operators.placing.balance_prices import Valley, draw_valley
from sdvrp.alns.operators.placing.nearby import list_nearby_routes
from sdvrp.alns.operators.placing.placement import (
    Placement,
    best_place,
    best_split,
    best_whole,
    insert,
    is_allowed,
    sort_waiting,
)
from sdvrp.alns.operators.placing.shortlist import NOWHERE, Shortlist
from sdvrp.alns.operators.placing.terms import Brief, Terms
from sdvrp.support.compiled import inline, kernel

_FEW_TYPES, _FEW_STOPS = 3, 4
# There a second visit takes scarce time, and saves little.
_SPLITS_ON_LONG_ROUTES = 0.1
# A small share can lower its route's recourse, so the other may cost a little more than the whole.
_LEEWAY = 0.02  # of the cost of driving to a neighbour


class Habits(NamedTuple):
    """How one greedy insertion differs from another."""

    split_chance: float
    """That a split is tried for a customer who also fits whole."""
    opens: bool
    """The first customer gets a new route."""
    noise: float


@kernel
def insert_each(
    plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief, habits: Habits
) -> None:
    (aim, tactics, rng), waiting = brief, plan.waiting.items[: plan.waiting.size()]
    shuffle_waiting(plan, shortlist, rng)
    upgrade_limit = _draw_upgrade_limit(plan, judge, rng)
    valley = draw_valley(plan.totals, aim, tactics.valley_prices, rng)
    for position in range(len(waiting)):
        if position == len(waiting) - 1:  # after the last, no route will get more work
            valley = Valley(valley.centre, valley.stiffness, 1.0)
        judge.trips.stand_in(plan, rng)
        # Whoever is late even alone gets a barred route, which a later insertion may mend.
        for is_lenient in (False, True):
            reach = tactics.both_ways, tactics.short_route, is_lenient, upgrade_limit
            terms = Terms(aim, valley, habits.noise, rng, *reach, False)
            opens = habits.opens and position == 0 and not is_lenient
            customer, chance = waiting[position], habits.split_chance
            placement = _find_places(plan, judge, shortlist, customer, terms, chance, opens)
            if placement.is_found():
                _insert(plan, judge, shortlist, customer, placement, terms)
                break


@inline
def _find_places(
    plan: Draft,
    judge: Judge,
    shortlist: Shortlist,
    customer: int,
    terms: Terms,
    split_chance: float,
    opens: bool,
) -> Placement:
    all_steps, rng = plan.problem.share_steps, terms.rng
    shortlist.clear()
    if not opens:
        list_nearby_routes(plan, judge, shortlist, Visitor(customer, all_steps), terms)
    _consider_new_routes(plan, judge, shortlist, customer, opens, rng)
    whole = best_whole(plan, judge, shortlist, customer, terms)
    if judge.gate.depends_on_order and plan.routes[whole.one.slot].stops > terms.short_route:
        split_chance *= _SPLITS_ON_LONG_ROUTES
    if all_steps == 1 or (whole.is_found() and rng.uniform() >= split_chance):
        return whole
    list_nearby_routes(plan, judge, shortlist, Visitor(customer, 1), terms)
    if not whole.is_found() or (terms.noise and rng.uniform() < 0.2):
        shortlist.consider_new_routes(plan, 2)
    if whole.is_found() and not _split_may_pay(plan, judge, shortlist, customer, terms):
        return whole
    # On long routes a split seldom wins, so the gate sees only the best, unless none else fits.
    are_long = plan.problem.customers > _FEW_STOPS * plan.totals.routes
    defers = are_long and whole.is_found() and judge.gate.depends_on_order
    step = terms.aim.cost_weight * plan.problem.rate * plan.problem.spacing
    ceiling = whole.price() + (0.0 if are_long else _LEEWAY * step)
    pair = best_split(plan, judge, shortlist, customer, terms.deferring(defers), ceiling)
    if pair.price() < whole.price() and defers and not is_allowed(plan, judge, customer, pair):
        return whole
    return pair if pair.price() < whole.price() else whole


@inline
def _insert(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, chosen: Placement, terms: Terms
) -> None:
    if chosen.is_split() and is_balancing(terms.aim) and not terms.valley.stiffness:
        # σ is no sum over routes, so the second part is placed anew once the first is in.
        insert(plan, judge, customer, Placement(chosen.one, NOWHERE), terms.is_lenient)
        shortlist.clear()
        shortlist.consider(chosen.other.slot)
        rest = Visitor(customer, chosen.other.steps)
        anew = best_place(plan, judge, shortlist, rest, terms.quiet())
        chosen = Placement(anew if anew.price < math.inf else chosen.other, NOWHERE)
    insert(plan, judge, customer, chosen, terms.is_lenient)


@inline
def _split_may_pay(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, terms: Terms
) -> bool:
    """Where each route at hand could take it all without a reload, a second visit only costs."""
    problem = plan.problem
    for slot in shortlist.slots.items[: shortlist.slots.size()]:
        whole = with_visitor(plan, slot, Visitor(customer, problem.share_steps))
        may_fail = whole.cargo().load > problem.curves.of(whole.vehicle).safe_load
        if may_fail or not judge.gate.may_carry(whole):
            return True
    is_priced_otherwise = terms.noise > 0 or is_balancing(terms.aim) or judge.law.is_rough
    return is_priced_otherwise or judge.day.unloading > 0


@inline
def _consider_new_routes(
    plan: Draft, judge: Judge, shortlist: Shortlist, customer: int, opens: bool, rng: Dice
) -> None:
    """One of each type. Of many types: the largest, the likeliest for this customer, and any other.

    A route that is opened for others to join takes any type, as the cheapest would be the smallest.
    """
    problem, largest, likeliest = plan.problem, len(plan.in_use) - 1, NO_VEHICLE
    any_type = rng.between(0, largest) if judge.fleet.chooses else NO_VEHICLE
    alone = with_visitor(plan, largest, Visitor(customer, problem.share_steps))
    if opens and any_type != NO_VEHICLE and plan.has_spare(any_type):
        opened = alone.on(any_type)
        if judge.gate.carries(opened) and (
            judge.fleet.is_nested or judge.gate.allows_order(opened)
        ):
            if plan.problem.stand_ins and rng.uniform() < 0.7:
                shortlist.consider_new_trips(plan)
            return shortlist.consider(any_type)
    if largest >= _FEW_TYPES and judge.fleet.is_nested:
        trip = problem.round_trip(problem.vehicles[largest].depot, customer)
        likeliest = judge.fleet.likeliest(alone, judge, trip, trip)
    if likeliest == NO_VEHICLE:
        return shortlist.consider_new_routes(plan, 1)
    shortlist.consider_new_trips(plan)
    shortlist.consider(largest)
    if likeliest != largest:
        shortlist.consider(likeliest)
    if any_type not in (likeliest, largest):
        shortlist.consider(any_type)


@inline
def _draw_upgrade_limit(plan: Draft, judge: Judge, rng: Dice) -> float:
    """Now and then, let a route that is full take a spare vehicle with more room."""
    limit = 0.0
    if judge.fleet.chooses and len(plan.in_use) > 1 and rng.uniform() < 0.5:
        for vehicle in range(len(plan.in_use)):
            limit = plan.problem.vehicles[vehicle].room if plan.has_spare(vehicle) else limit
    return limit


@kernel
def shuffle_waiting(plan: Draft, shortlist: Shortlist, rng: Dice) -> None:
    """Order the customers at random, or the largest, the farthest or the nearest first."""
    problem, waiting, order = plan.problem, plan.waiting.items[: plan.waiting.size()], rng.uniform()
    for position in range(len(waiting)):
        if order < 0.4:
            shortlist.ranks[position] = rng.uniform()
        elif order < 0.7:
            shortlist.ranks[position] = -problem.load_of(waiting[position])
        else:
            distance = problem.distances[problem.vehicles[0].depot, waiting[position]]
            shortlist.ranks[position] = -distance if order < 0.9 else distance
    sort_waiting(plan, shortlist)
