"""The loop: choose two operators, remove, insert, accept or undo, and learn."""

from collections.abc import Callable
from typing import NamedTuple

from sdvrp.alns.draft.day.spans import forget_spans
from sdvrp.alns.draft.editing import copy_routes, forget_changes, note_change
from sdvrp.alns.draft.finishing import finish
from sdvrp.alns.draft.mending import mend_changed_routes
from sdvrp.alns.draft.pricing import recount, reprice_changed
from sdvrp.alns.draft.random_draws import uniform
from sdvrp.alns.draft.score import is_balancing, score
from sdvrp.alns.draft.state import Aim, Draft, State
from sdvrp.alns.memory.pareto_archive import Archive, offer_to_archive
from sdvrp.alns.memory.route_pool import Pool, pool_changed_routes
from sdvrp.alns.operators import paper_insertions, paper_removals, tuned_insertions, tuned_removals
from sdvrp.alns.steering import roulette
from sdvrp.alns.steering.acceptance import annealing, is_better, is_same, record_to_record
from sdvrp.alns.steering.roulette import USERS_OWN, Operator
from sdvrp.recourse.ordering import Stops
from sdvrp.support.compiled import inline, kernel, thin
from sdvrp.support.compiled.records import Records
from sdvrp.support.compiled.references import by_reference

# The stages of an iteration. The loop pauses at a stage that is a user's own function.
CHOOSING, REMOVING, INSERTING, ACCEPTING = range(4)
_ITERATIONS_BETWEEN_RECOUNTS = 500


class Control:
    iteration: int
    last_best: int
    """The iteration that found the best plan."""
    stage: int
    removal: int
    insertion: int
    accepted: bool
    starting: bool
    """The plan under work is a fresh start, which is accepted and counts as no iteration."""
    construction: int
    """The insertion that builds the first plan."""
    has_best: bool
    is_new_best: bool
    temperature: float
    pool_margin: float
    """The routes of a candidate are pooled if it costs at most this much more than the current."""
    alpha: float
    by_paper: bool
    """Compare plans by h, and accept by record-to-record travel."""
    least_weight: float
    users_acceptance: bool
    pause_at_best: bool


class Search(NamedTuple):
    state: State
    """Its plan is the candidate."""
    current: Draft
    best: Draft
    removals: Records[Operator]
    insertions: Records[Operator]
    control: Control
    stops: Stops
    pool: Pool
    archive: Archive


# One loop, compiled once for each preset, so that neither waits for the other's operators.
@kernel
def iterate_paper(search: Search, aim: Aim, until: int) -> None:
    iterate(by_reference(search), aim, until, paper_removals.apply, paper_insertions.apply)


@kernel
def iterate_tuned(search: Search, aim: Aim, until: int) -> None:
    iterate(by_reference(search), aim, until, tuned_removals.apply, tuned_insertions.apply)


@thin
def iterate(
    search: Search,
    aim: Aim,
    until: int,
    apply_removal: Callable[[State, int], None],
    apply_insertion: Callable[[State, int, Aim], None],
) -> None:
    """Run up to an iteration. Called again after a pause, it goes on from where it was."""
    state, control = search.state, search.control
    while control.iteration < until or control.starting:
        if control.stage == CHOOSING:
            control.removal = roulette.spin(search.removals, uniform(state))
            control.insertion = roulette.spin(search.insertions, uniform(state))
            control.stage = REMOVING
            if search.removals[control.removal].number == USERS_OWN:
                return
            apply_removal(state, search.removals[control.removal].number)
        if control.stage == REMOVING:
            mend_changed_routes(state)
            reprice_changed(state)
            control.stage = INSERTING
            insertion = search.insertions[control.insertion].number
            if insertion == USERS_OWN and not control.starting:
                return
            apply_insertion(state, control.construction if control.starting else insertion, aim)
        if control.stage == INSERTING:
            state.counts.waiting = 0
            finish(state, search.stops, aim)
            control.stage = ACCEPTING
            if control.users_acceptance and not control.starting:
                return
            control.accepted = control.starting or _accepts(search, aim)
        control.stage = CHOOSING
        control.is_new_best = _conclude(search, aim)
        if control.is_new_best and control.pause_at_best:
            return


@inline
def _accepts(search: Search, aim: Aim) -> bool:
    control, candidate = search.control, score(search.state.plan.totals, aim)
    if control.by_paper:
        return record_to_record(candidate, score(search.best.totals, aim), control.alpha)
    current = score(search.current.totals, aim)
    return annealing(candidate, current, control.temperature, uniform(search.state))


@inline
def _conclude(search: Search, aim: Aim) -> bool:
    """Keep or undo the candidate, and say whether it is a new best."""
    control, plan = search.control, search.state.plan
    candidate, current = score(plan.totals, aim), score(search.current.totals, aim)
    best = score(search.best.totals, aim)
    is_best = not control.has_best or is_better(candidate, best, control.by_paper, control.alpha)
    if len(search.archive.points):
        offer_to_archive(search.archive, plan, candidate)
    if len(search.pool.entries) and candidate.penalised < current.penalised + control.pool_margin:
        rank = candidate.objective + aim.vehicle_penalty * plan.totals.breach
        pool_changed_routes(search.pool, search.state, rank, is_balancing(aim))
    if is_best or control.accepted:
        _keep(search, is_best)
    else:
        copy_routes(search.current, plan, plan)
        for slot in plan.changed[: plan.totals.changed]:
            forget_spans(search.state, slot)
    forget_changes(plan)
    if control.starting:
        control.starting = False
    elif is_best:
        _learn(search, roulette.NEW_BEST)
    elif not control.accepted or (is_same(candidate, current) and not control.by_paper):
        _learn(search, 0)
    elif is_better(candidate, current, control.by_paper, control.alpha):
        _learn(search, roulette.IMPROVED)
    else:
        _learn(search, roulette.ACCEPTED)
    if is_best:
        control.has_best, control.last_best = True, control.iteration
    return is_best


@inline
def _keep(search: Search, is_best: bool) -> None:
    plan, current = search.state.plan, search.current
    copy_routes(plan, current, plan)
    for slot in plan.changed[: plan.totals.changed]:
        note_change(current, slot)
    if is_best:
        copy_routes(current, search.best, current)
        forget_changes(current)


@inline
def _learn(search: Search, points: int) -> None:
    control = search.control
    roulette.reward(search.removals[control.removal], points)
    roulette.reward(search.insertions[control.insertion], points)
    control.iteration += 1
    if control.iteration % roulette.SEGMENT == 0:
        roulette.reweigh(search.removals, control.least_weight)
        roulette.reweigh(search.insertions, control.least_weight)
    if control.iteration % _ITERATIONS_BETWEEN_RECOUNTS == 0:
        recount(search.current)
        recount(search.state.plan)
