"""The insertions of the `tuned` preset. Each places all the waiting customers."""

from sdvrp.alns.draft import NO_SLOT, Draft, Judge, Visitor
from sdvrp.alns.draft.score import Aim
from sdvrp.alns.operators.insertions.greedy import Habits, insert_each, shuffle_waiting
from sdvrp.alns.operators.placing.balance_prices import NO_VALLEY
from sdvrp.alns.operators.placing.placement import Placement, best_place, insert
from sdvrp.alns.operators.placing.shortlist import NOWHERE, Place, Shortlist
from sdvrp.alns.operators.placing.terms import Brief, Terms
from sdvrp.alns.operators.registry import operator
from sdvrp.support.compiled import kernel

_MOST_AT_RANDOM = 8
_NO_AIM = Aim(cost_weight=0.0, imbalance_weight=0.0)


@operator()
def cheapest(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    """Whole, wherever the objective rises least."""
    insert_each(plan, judge, shortlist, brief, Habits(split_chance=0.0, opens=False, noise=0.0))


@operator(lambda it: it.allows_splits)
def cheapest_split(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    """Whole or split, with the shares and on the routes where the objective rises least."""
    insert_each(plan, judge, shortlist, brief, Habits(split_chance=1.0, opens=False, noise=0.0))


@operator(lambda it: it.greed_misleads or it.is_balancing or it.has_two_fillings)
def new_route(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    """The first customer opens a route, which seldom pays until others have joined it."""
    insert_each(plan, judge, shortlist, brief, Habits(split_chance=0.2, opens=True, noise=0.0))


@operator(lambda it: it.greed_misleads, is_stand_in=True)
def noisy(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    """With prices blurred, from slightly to entirely, to reach what no greedy order would."""
    noise = plan.problem.spacing * plan.problem.rate * 300 ** brief.rng.uniform() / 10
    insert_each(plan, judge, shortlist, brief, Habits(split_chance=0.5, opens=False, noise=noise))


@operator(lambda it: it.is_tiny, goes_with="noisy")
def anywhere(plan: Draft, judge: Judge, shortlist: Shortlist, brief: Brief) -> None:
    """Some customers at random, with random shares, so that every plan is within reach."""
    all_steps, waiting, rng = plan.problem.share_steps, plan.waiting, brief.rng
    shuffle_waiting(plan, shortlist, rng)
    is_lenient = rng.uniform() < 0.3  # a route may be late until it has all its visits
    at_random = Terms(
        _NO_AIM, NO_VALLEY, 1.0, rng, brief.tactics.both_ways, 0, is_lenient, 0.0, False
    )
    for _ in range(min(rng.between(1, min(waiting.size(), _MOST_AT_RANDOM)), waiting.size())):
        customer = waiting.items[waiting.size() - 1]
        judge.trips.stand_in(plan, rng)
        steps = rng.between(1, all_steps) if rng.uniform() < 0.6 else all_steps
        part, rest = Visitor(customer, steps), Visitor(customer, all_steps - steps)
        one, other = _any_place(plan, judge, shortlist, part, NO_SLOT, at_random), NOWHERE
        if rest.steps:
            other = _any_place(plan, judge, shortlist, rest, one.slot, at_random)
        if one.slot != NO_SLOT and (other.slot != NO_SLOT or not rest.steps):
            insert(plan, judge, customer, Placement(one, other), is_lenient)
            waiting.keep(waiting.size() - 1)
    insert_each(plan, judge, shortlist, brief, Habits(split_chance=0.5, opens=False, noise=0.0))


@kernel
def _any_place(
    plan: Draft, judge: Judge, shortlist: Shortlist, visitor: Visitor, taken: int, terms: Terms
) -> Place:
    shortlist.list_routes(plan, visitor.steps < plan.problem.share_steps, NO_SLOT)
    shortlist.consider_new_routes(plan, 1)
    slot = shortlist.slots.items[terms.rng.between(0, shortlist.slots.size() - 1)]
    shortlist.clear()
    if slot != taken or slot < plan.spare_slots():
        shortlist.consider(slot)
    return best_place(plan, judge, shortlist, visitor, terms)
