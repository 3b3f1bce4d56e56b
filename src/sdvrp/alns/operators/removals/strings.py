"""Taking runs of visits out of routes: the steps that the removals of `tuned` share."""

from sdvrp.alns.draft import NOBODY, Dice, Draft, Judge, Visitor, as_it_is, with_visitor
from sdvrp.support.compiled import inline, kernel

LONGEST_STRING = 10
_MOST_REMOVED = 16  # on average


@kernel
def strings_around(plan: Draft, seed: int, size: float, rng: Dice) -> None:
    """After Christiaens and Vanden Berghe's string removal (Transportation Science, 2020).

    At size 1 it takes a little more than an average route's worth of customers.
    """
    mean_stops = plan.problem.customers / max(plan.totals.routes, 1)
    mean_removed = max(size * min(1 + 1.3 * mean_stops, _MOST_REMOVED), 2)
    longest = min(LONGEST_STRING, mean_removed, mean_stops)
    wanted = int(1 + rng.uniform() * (4 * mean_removed / (1 + longest) - 1))
    for customer in plan.problem.neighbours[seed]:
        if plan.serves(customer) and not plan.route_of(customer).is_changed:
            stops = plan.route_of(customer).stops
            length = int(1 + rng.uniform() * min(stops, longest))
            spared = rng.between(1, stops - length) if 1 < length < stops else 0
            remove_string(plan, customer, length, spared if rng.uniform() < 0.5 else 0, rng)
            wanted -= 1
            if wanted <= 0:
                break
    _dissolve_pairs(plan, rng)


@kernel
def remove_string(plan: Draft, through: int, length: int, spared: int, rng: Dice) -> None:
    """Remove consecutive visits around one, sparing a run in their midst."""
    visits, depot, first, last = plan.visits, plan.route_of(through).depot, through, through
    for _ in range(length + spared - 1):
        before, after = visits[first].previous, visits[last].next
        if before != depot and (after == depot or rng.uniform() < 0.5):
            first = before
        elif after != depot:
            last = after
    gap = rng.between(1, max(length - 1, 1))
    for position in range(length + spared):
        if first != depot:
            customer, first = visits[first].customer, visits[first].next
            if not gap <= position < gap + spared:
                plan.remove(customer)


@inline
def _dissolve_pairs(plan: Draft, rng: Dice) -> None:
    """Free the split customers of some changed routes, whose best share is now another."""
    for slot in plan.changed.items[: plan.changed.size()]:
        if plan.routes[slot].split != NOBODY and rng.uniform() < 0.7:
            plan.remove(plan.routes[slot].split)


@kernel
def shed_excess(plan: Draft, judge: Judge, slot: int, rng: Dice) -> None:
    """Remove those whom a route's vehicle cannot take at all, and then any, until the rest fit."""
    route, index = plan.routes[slot], plan.routes[slot].first
    while index != route.depot and not judge.fleet.is_nested:
        visit, index = plan.visits[index], plan.visits[index].next
        alone = with_visitor(plan, route.vehicle, Visitor(visit.customer, visit.steps))
        if not judge.gate.may_carry(alone):
            plan.remove(visit.customer)
    while plan.routes[slot].stops and not judge.gate.carries(as_it_is(plan, slot)):
        plan.remove(plan.visits[rng.any_visit(plan, plan.routes[slot])].customer)
