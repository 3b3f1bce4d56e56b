"""The paper's four removals. Each takes a tenth to a fifth of the customers."""

import math
from collections.abc import Callable

from sdvrp.alns.draft import NO_SLOT, NOBODY, Dice, Draft, Judge
from sdvrp.alns.draft.judging.measures import added_work
from sdvrp.alns.draft.score import imbalance
from sdvrp.alns.draft.walk import walk
from sdvrp.alns.operators.registry import operator
from sdvrp.support.compiled import inline, kernel

Saving = Callable[[Draft, Judge, int], float]


@operator()
def worst_balance(plan: Draft, judge: Judge, rng: Dice) -> None:
    _remove_worst(plan, judge, _how_many(plan, rng), _imbalance_saved)


@operator()
def random(plan: Draft, judge: Judge, rng: Dice) -> None:
    for _ in range(_how_many(plan, rng)):
        plan.remove(rng.any_customer(plan))


@operator()
def worst_travel(plan: Draft, judge: Judge, rng: Dice) -> None:
    _remove_worst(plan, judge, _how_many(plan, rng), _travel_saved)


@operator()
def worst_recourse(plan: Draft, judge: Judge, rng: Dice) -> None:
    _remove_worst(plan, judge, _how_many(plan, rng), _recourse_saved)


@inline
def _how_many(plan: Draft, rng: Dice) -> int:
    customers = len(plan.problem.movable)
    least = math.ceil(customers / 10)
    return rng.between(least, max(least, customers // 5))


@kernel
def _remove_worst(plan: Draft, judge: Judge, count: int, saved: Saving) -> None:
    """Again and again, remove the customer whose removal saves most."""
    for _ in range(count):
        worst, most = NOBODY, -math.inf
        for customer in range(1, plan.problem.customers + 1):
            saving = saved(plan, judge, customer) if plan.serves(customer) else -math.inf
            if saving > most:
                worst, most = customer, saving
        plan.remove(worst)
        judge.reprice_changed(plan)


@inline
def _travel_saved(plan: Draft, judge: Judge, customer: int) -> float:
    return _saved(plan, customer)[0] + _saved(plan, customer + plan.problem.twin)[0]


@inline
def _recourse_saved(plan: Draft, judge: Judge, customer: int) -> float:
    return _saved(plan, customer)[1] + _saved(plan, customer + plan.problem.twin)[1]


@inline
def _imbalance_saved(plan: Draft, judge: Judge, customer: int) -> float:
    work, squares, routes = plan.totals.work, plan.totals.squares, plan.totals.routes
    before = imbalance(work, squares, routes)
    for index in (customer, customer + plan.problem.twin):
        visit = plan.visits[index]
        if visit.slot != NO_SLOT:
            route, portion = plan.routes[visit.slot], plan.problem.portions[customer, visit.steps]
            length, recourse = _saved(plan, index)
            saved = added_work(judge.measure, portion, length, recourse, 0.0)
            is_only = route.stops + route.other_trips == 1
            saved = route.work if is_only else saved
            work, squares = work - saved, squares + (route.work - saved) ** 2 - route.work**2
            routes -= is_only
    return before - imbalance(work, squares, routes)


@kernel
def _saved(plan: Draft, index: int) -> tuple[float, float]:
    """The length and the recourse that a visit's route would save if it skipped that visit."""
    visit = plan.visits[index]
    if visit.slot == NO_SLOT:
        return 0.0, 0.0
    route, before, after = plan.routes[visit.slot], visit.previous, visit.next
    plan.join(route, before, after)
    without = walk(plan.visits, route, plan.problem.curves, route.vehicle, False)
    plan.join(route, before, index)
    plan.join(route, index, after)
    return route.length - without.length, route.recourse - without.recourse
