"""The removal for vehicles that go out more than once."""

from sdvrp.alns.draft import NO_SLOT, Dice, Draft, Judge
from sdvrp.alns.draft.trips import chain, hand_over, has_spare_trip, set_free
from sdvrp.alns.operators.registry import operator
from sdvrp.alns.operators.removals.strings import shed_excess, strings_around
from sdvrp.model.limits import has_trips
from sdvrp.support.compiled import inline


@operator(lambda it: has_trips(it.problem), is_compiled_for=has_trips)
def whole_trip(plan: Draft, judge: Judge, rng: Dice) -> None:
    """A trip moves to another time of day or another vehicle, in a trade if need be."""
    seed, rival = rng.any_customer(plan), rng.any_customer(plan)
    if plan.route_of(rival).other_trips < plan.route_of(seed).other_trips:
        seed = rival  # so that a vehicle with little to do may be saved
    slot, beside = plan.visits[seed].slot, plan.visits[rng.any_customer(plan)].slot
    route, other = plan.routes[slot], plan.routes[beside]
    own_type, stays = route.vehicle, max(route.earlier, route.later)
    set_free(plan, slot)
    if beside != slot:
        trades = not has_spare_trip(plan, other) or rng.uniform() < 0.3
        _attach(plan, slot, beside, rng)
        if trades:
            set_free(plan, beside)
            if stays in (beside, NO_SLOT):
                hand_over(plan, beside, own_type, True)
            else:
                _attach(plan, beside, stays, rng)
    shed_excess(plan, judge, slot, rng)
    shed_excess(plan, judge, beside, rng)
    if rng.uniform() < 0.7:
        strings_around(plan, seed, 1 / 3, rng)


@inline
def _attach(plan: Draft, slot: int, beside: int, rng: Dice) -> None:
    hand_over(plan, slot, plan.routes[beside].vehicle, True)
    chain(plan, slot, beside, rng.uniform() < 0.5)
