"""The three plans of a search. Only the routes that changed are copied from one to another."""

import math

import numpy as np

from sdvrp.alns.draft import NO_SLOT, Draft
from sdvrp.alns.draft.plan import empty_draft
from sdvrp.alns.draft.problem_arrays import ProblemArrays
from sdvrp.alns.draft.score import Aim, Scores, is_balancing, score
from sdvrp.alns.memory.pareto_archive import Archive, offer_to_archive
from sdvrp.alns.memory.route_pool import Pool, pool_changed_routes
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle, inline, kernel

_ITERATIONS_BETWEEN_RECOUNTS = 500


class Plans(Bundle):
    candidate: Draft
    """The plan under work."""
    current: Draft
    best: Draft
    last_best: Integers
    """One number: the iteration that found the best plan."""
    pool: Pool
    archive: Archive

    @inline
    def scores(self, aim: Aim) -> Scores:
        candidate, current = score(self.candidate.totals, aim), score(self.current.totals, aim)
        return Scores(candidate, current, score(self.best.totals, aim))

    @kernel
    def keep_or_undo(self, scores: Scores, aim: Aim, is_kept: bool, is_best: bool) -> None:
        """Either way, the pool and the archive first take from the candidate what they want."""
        plan, current = self.candidate, self.current
        changed = plan.changed.items[: plan.changed.size()]
        if len(self.archive.points):
            offer_to_archive(self.archive, plan, scores.candidate)
        if scores.candidate.penalised < scores.current.penalised + self.pool.margins[0]:
            rank = scores.candidate.objective + aim.vehicle_penalty * plan.totals.breach
            pool_changed_routes(self.pool, plan, rank, is_balancing(aim))
        if is_kept:
            _copy_routes(plan, current, changed)
            for slot in changed:
                current.note_change(slot)
        else:
            _copy_routes(current, plan, changed)
        plan.forget_changes()
        if is_best:
            _copy_routes(current, self.best, current.changed.items[: current.changed.size()])
            current.forget_changes()

    @inline
    def note_start(self, iteration: int, is_best: bool) -> None:
        if is_best:
            self.last_best[0] = iteration

    @inline
    def note_iteration(self, iteration: int, is_best: bool) -> None:
        self.note_start(iteration, is_best)
        if iteration % _ITERATIONS_BETWEEN_RECOUNTS == 0:
            self.current.recount()
            self.candidate.recount()


def empty_plans(problem: ProblemArrays, pool: Pool, archive: Archive) -> Plans:
    candidate, current, best = (empty_draft(problem) for _ in range(3))
    best.totals.breach = math.inf  # so that any plan beats it
    return Plans(candidate, current, best, np.zeros(1, np.int64), pool, archive)


@kernel
def _copy_routes(source: Draft, target: Draft, slots: Integers) -> None:
    """Make `target` equal `source`, given that they differ only in these routes."""
    for slot in slots:
        index = target.routes[slot].first
        while index != target.routes[slot].depot:
            target.visits[index].slot = NO_SLOT
            index = target.visits[index].next
    for slot in slots:
        route, is_changed = target.routes[slot], target.routes[slot].is_changed
        target.routes[slot] = source.routes[slot]
        route.is_changed, index = is_changed, route.first
        target.renew(route)
        while index != route.depot:
            target.visits[index] = source.visits[index]
            index = source.visits[index].next
    for vehicle in range(len(source.in_use)):
        target.in_use[vehicle] = source.in_use[vehicle]
    old, new = target.totals, source.totals
    old.cost, old.work, old.squares = new.cost, new.work, new.squares
    old.routes, old.barred, old.breach = new.routes, new.barred, new.breach
    old.imbalance, old.mean_work = new.imbalance, new.mean_work
    old.finished_routes = new.finished_routes
