"""The schedule of `tuned`: rounds of annealing, and now and then a recombination of routes."""

import math
from itertools import count

from sdvrp.alns.memory.recombination import recombine
from sdvrp.alns.run import Run

# Beyond this many customers one round fills most budgets, and set partitioning is slow.
_CUSTOMERS_THAT_RECOMBINE_WELL = 150
_POLISH_SHARE = 0.03
_ITERATIONS_TO_REBUILD = 300  # for each customer
# Balance makes the landscape rugged to a degree that is hard to foresee, so rounds try several.
_HEATS_UNDER_BALANCE = (1, 3, 8)


def round_length(run: Run) -> int:
    """The iterations after which a fresh round has more to gain than a longer one."""
    size = max(run.engine.problem.size, 20)
    return int(run.engine.settings.round_per_customer * size * max(size / 50, 1) ** 2)


def hottest(run: Run) -> float:
    """Where a round starts. The routes of a larger problem take more heat to rearrange."""
    return run.engine.settings.hot * min(max(run.engine.problem.size / 100, 1), 3)


def anneal_in_rounds(run: Run, until: float = 1.0) -> None:
    """Search until this fraction of the budget is spent, then polish the best plan."""
    engine, settings, span = run.engine, run.engine.settings, until - run.spent
    polish_from = until - _POLISH_SHARE * span
    last = end = polish_from - _recombination_share(run) * span
    since = run.budget.elapsed
    for number in count(1):
        start = run.spent
        if start >= last:
            break
        heats = _HEATS_UNDER_BALANCE if engine.is_balancing else (1,)
        hot = hottest(run) * heats[(number - 1) % len(heats)]
        anneal(run, round_length(run), end, hot, settings.cold)
        used = run.spent - start
        # The pool only grows, so a few deep looks at it serve better than many quick ones.
        if number > 1 and number.bit_count() == 1 and run.spent + used * number / 2 <= last:
            _recombine(run, _recombination_share(run) * (run.budget.elapsed - since))
            since = run.budget.elapsed
        # Cut what is left into equal rounds, since a short last one would find nothing.
        left = last - run.spent
        end = last - left + left / round(left / used) if 0 < 1.5 * used < left else last
    _recombine(run, (polish_from - run.spent) * run.budget.seconds)
    if run.spent < until:
        engine.start(engine.best_plan())
    while run.spent < until:
        anneal(run, round_length(run), until, 2 * settings.cold, settings.cold / 5)


def anneal(run: Run, iterations: int, until: float, hot: float, cold: float) -> None:
    """Cool from hot to cold, over so many iterations or up to a fraction of the budget."""
    engine, first_iteration, start = run.engine, run.engine.iteration, run.spent
    while (spent := run.spent) < until:
        by_iterations = (engine.iteration - first_iteration) / iterations
        done = max(by_iterations, (spent - start) / (until - start))
        if done >= 1:
            return
        # A round that is short for its problem could not rebuild what a hot start would melt.
        length = (engine.iteration - first_iteration) / done if done else 0
        top = max(hot * min(length / (_ITERATIONS_TO_REBUILD * engine.problem.size), 1), cold)
        run.advance(engine.spacing * top * (cold / top) ** done)


def _recombination_share(run: Run) -> float:
    if not run.engine.pools or run.budget.seconds == math.inf:
        return 0.0
    suitability = min(1, _CUSTOMERS_THAT_RECOMBINE_WELL / run.engine.problem.size) ** 2
    return run.engine.settings.recombination_share * suitability


def _recombine(run: Run, seconds: float) -> None:
    if run.engine.pools and not run.budget.is_cut_short:
        is_timed = run.budget.seconds < math.inf
        recombine(run.engine, seconds if is_timed else math.inf)
