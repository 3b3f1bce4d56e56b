"""What `solve` does with a starting plan, before the search and after it."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple, TypeVar

from sdvrp.alns.audit import priced
from sdvrp.alns.plan_search import require_within_limits
from sdvrp.alns.steering.stopping import Budget
from sdvrp.model.changes import Start, compare
from sdvrp.model.plan import Plan, Route
from sdvrp.model.problem import Problem
from sdvrp.model.result import Moment, Result, SolveResult
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.recourse.pricing import remembering_prices
from sdvrp.recourse.violations import violations
from sdvrp.solving.replanning.earlier import Labels
from sdvrp.solving.replanning.mender import Mender, State
from sdvrp.solving.replanning.outset import outset_of
from sdvrp.solving.replanning.rescue import first_plan_found, with_fewer_moves
from sdvrp.solving.replanning.tours import Tour, Tours
from sdvrp.support.checks import whole_number
from sdvrp.support.errors import InfeasibleError, InputError
from sdvrp.support.interrupts import deferred_interrupt
from sdvrp.support.messages import note

OnBest = Callable[[Result], object]
AnyResult = TypeVar("AnyResult", bound=Result)


class Mended(NamedTuple):
    result: Result
    """It may still break a rule, where a search has yet to find a plan."""
    kept: tuple[Route, ...]
    """The routes that a search must leave alone."""

    @property
    def is_open(self) -> bool:
        """Some customers are on none of those."""
        return _count(self.kept) < self.result.problem.size


def replan(
    problem: Problem,
    start: Start,
    keep: Labels,
    alpha: float,
    seed: int,
    budget: Budget,
    on_best: OnBest | None,
    search: Callable[..., SolveResult],
) -> SolveResult:
    """Mend the plan, and search on from it. The search gets at least half of any seconds."""
    is_timed, searches = budget.seconds < math.inf, budget.iterations > 0
    for_mending = Budget(budget.seconds / (1 + searches) if is_timed else None, None)
    announce = on_best and (lambda result: on_best(with_changes(result, start)))
    require_possible(problem)
    with deferred_interrupt() as for_mending.interrupt, _advising(bool(keep), searches):
        with remembering_prices(problem):
            mended = mend(problem, start, keep, alpha, whole_number("seed", seed), for_mending)
        spent, is_interrupted = budget.elapsed, for_mending.interrupt.is_set()
        if searches and mended.is_open and not is_interrupted:
            left = max(budget.seconds - spent, 0) if is_timed else None
            best = search(
                seconds=left, on_best=announce, start=mended.result.plan, kept=mended.kept
            )
            return with_changes(replace(best, seconds=spent + best.seconds), start)
        require_within_limits(result := mended.result)
    if announce:
        announce(result)
    moment = Moment(0, spent, result.objective, result.objective, result.cost, result.imbalance, ())
    more = {"history": (moment,), "operators": (), "interrupted": is_interrupted}
    return with_changes(SolveResult._extending(result, iterations=0, seconds=spent, **more), start)


@contextmanager
def _advising(keeps: bool, searches: bool) -> Iterator[None]:
    try:
        yield
    except InfeasibleError as error:
        advice = " Keeping fewer routes may help." * keeps
        advice += " A search, without --iterations 0, may yet find a plan." * (not searches)
        raise InfeasibleError(f"{error}{advice}") from None


def mend(
    problem: Problem, start: Start, keep: Labels, alpha: float, seed: int, budget: Budget
) -> Mended:
    """The starting plan, made to keep today's rules within the budget's seconds."""
    maker = Tours(problem)
    outset = outset_of(maker, start, keep)
    mender = Mender(maker, outset, alpha, lambda: budget.spent(0, 0) == 1)
    state = outset.tours
    if not (result := _if_sound(problem, state, alpha)):
        state = mender.mend()
        _require_mended(start, state, outset.kept, outset.pinned)
        result = _if_sound(problem, state, alpha)
    shielded = [index for index, tour in enumerate(state) if tour.customers & outset.pinned]
    for label in (start.labels[index] for index in shielded if index not in outset.kept):
        note(f"route {label} shares a customer with a kept route, so it is not searched either")
    kept = _plan(state[index] for index in shielded).routes
    if result is None:
        plan = _plan(state)
        if _count(kept) < problem.size:
            plan = first_plan_found(problem, plan, kept, seed, budget)
        result = priced(problem, plan, alpha)
        if not (result.violations or mender.is_late()):
            result = _if_sound(problem, with_fewer_moves(mender, plan), alpha) or result
    return Mended(result, kept)


def _require_mended(
    start: Start, state: State, kept: frozenset[int], pinned: frozenset[int]
) -> None:
    for index, tour in enumerate(state):
        if index not in kept and not tour.is_allowed:
            partner = min(each for each in kept if state[each].customers & tour.customers & pinned)
            raise InputError(
                f"route {start.labels[partner]} cannot be kept: it shares a customer with route "
                f"{start.labels[index]}, which cannot serve its part any more"
            )


def _plan(tours: Iterable[Tour]) -> Plan:
    return Plan(tour.route for tour in tours if tour.visits)


def _count(routes: Iterable[Route | Tour]) -> int:
    return len({customer for route in routes for customer in route.customers})


def _if_sound(problem: Problem, state: State, alpha: float) -> Result | None:
    lacks_vehicle = any(tour.visits and tour.vehicle is None for tour in state)
    if lacks_vehicle or _count(state) < problem.size:
        return None
    result = priced(problem, _plan(state), alpha)
    return None if result.violations else result


def with_changes(result: AnyResult, start: Start) -> AnyResult:
    """With its routes under the numbers that they had, and what has changed."""
    if not result.routes:
        return result
    order, changes = compare(start, result.plan.routes, result.problem.ids)
    numbered = replace(
        result,
        plan=Plan(result.plan.routes[index] for index in order),
        routes=tuple(result.routes[index] for index in order),
        changes=changes,
    )
    return replace(numbered, violations=violations(numbered)) if result.violations else numbered
