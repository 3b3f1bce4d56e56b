"""The loop of the search, which both presets run."""

from typing import NamedTuple

from sdvrp.alns.draft import Dice, Judge
from sdvrp.alns.draft.finishing import finish
from sdvrp.alns.draft.mending import mend
from sdvrp.alns.draft.reordering import AnyOrder
from sdvrp.alns.draft.score import Aim
from sdvrp.alns.memory.plans import Plans
from sdvrp.alns.operators.placing.shortlist import Shortlist
from sdvrp.alns.operators.placing.terms import Brief, Tactics
from sdvrp.alns.steering.acceptance import Annealing
from sdvrp.alns.steering.roulette import Roulette, points_for
from sdvrp.alns.steps import CONSTRUCTION, Steps
from sdvrp.support.compiled import Bundle, kernel


class Search(Bundle):
    """All the parts of one search. Only the loop takes this: it hands each step what that needs."""

    plans: Plans
    judge: Judge
    roulette: Roulette
    ranking: Annealing
    tactics: Tactics
    rng: Dice
    shortlist: Shortlist
    ordering: AnyOrder


class Batch(NamedTuple):
    """Some iterations on the same terms."""

    until: int
    temperature: float
    ends_at_best: bool


@kernel
def iterate(search: Search, steps: Steps, aim: Aim, batch: Batch) -> bool:
    """Run a batch, and say whether it ended early, at a new best plan."""
    plans, judge, roulette, rng = search.plans, search.judge, search.roulette, search.rng
    plan, brief = plans.candidate, Brief(aim, search.tactics, rng)
    while roulette.iterations() < batch.until:
        # 1. Choose a removal and an insertion, each with a chance in proportion to its weight.
        removal, insertion = roulette.removals.spin(rng), roulette.insertions.spin(rng)

        # 2. Remove some customers, and more if that leaves a route that breaks a rule.
        steps.remove(removal, plan, judge, rng)
        mend(plan, judge, rng)

        # 3. Insert them again.
        steps.insert(insertion, plan, judge, search.shortlist, brief)
        finish(plan, judge, search.ordering, aim, search.tactics.both_ways, rng)

        # 4. Accept the candidate, or go back to the current plan.
        scores = plans.scores(aim)
        is_best = search.ranking.is_better(scores.candidate, scores.best)
        is_accepted = steps.accept(scores, batch.temperature, rng)
        plans.keep_or_undo(scores, aim, is_best or is_accepted, is_best)

        # 5. Learn: score the two operators, which moves their weights.
        roulette.learn(removal, insertion, points_for(scores, is_best, is_accepted, search.ranking))
        plans.note_iteration(roulette.iterations(), is_best)
        if is_best and batch.ends_at_best:
            return True
    return False


@kernel
def begin(search: Search, steps: Steps, aim: Aim, is_complete: bool) -> bool:
    """Go on from the plan under work, once it is complete. Says whether it is a new best."""
    plans, plan, judge = search.plans, search.plans.candidate, search.judge
    if not is_complete:
        mend(plan, judge, search.rng)
        brief = Brief(aim, search.tactics, search.rng)
        steps.insert(CONSTRUCTION, plan, judge, search.shortlist, brief)
    finish(plan, judge, search.ordering, aim, search.tactics.both_ways, search.rng)
    scores = plans.scores(aim)
    is_best = search.ranking.is_better(scores.candidate, scores.best)
    plans.keep_or_undo(scores, aim, True, is_best)
    plans.note_start(search.roulette.iterations(), is_best)
    return is_best
