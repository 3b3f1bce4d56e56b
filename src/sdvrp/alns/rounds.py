"""The schedule of `tuned`: rounds of annealing, and now and then a recombination of routes."""

import math
from itertools import count

from sdvrp.alns.memory.recombination import recombine
from sdvrp.alns.run import Run
from sdvrp.alns.steering.temperature import cooled, starting_heat

# Beyond this many customers one round fills most budgets, and set partitioning is slow.
_CUSTOMERS_THAT_RECOMBINE_WELL = 150
_POLISH_SHARE = 0.03
# With less than this, loading HiGHS would take longer than the search did.
_FEWEST_ITERATIONS, _FEWEST_SECONDS = 2000, 0.01


def round_length(run: Run) -> int:
    """The iterations after which a fresh round has more to gain than a longer one."""
    size = max(run.engine.problem.size, 20)
    return int(run.engine.settings.round_per_customer * size * max(size / 50, 1) ** 2)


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
        hot = starting_heat(settings.hot, engine.problem.size, engine.is_balancing, number)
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
        length = (engine.iteration - first_iteration) / done if done else 0
        run.advance(engine.spacing * cooled(hot, cold, done, length / engine.problem.size))


def _recombination_share(run: Run) -> float:
    if not run.engine.pools or run.budget.seconds == math.inf:
        return 0.0
    suitability = min(1, _CUSTOMERS_THAT_RECOMBINE_WELL / run.engine.problem.size) ** 2
    return run.engine.settings.recombination_share * suitability


def _recombine(run: Run, seconds: float) -> None:
    engine, seconds = run.engine, seconds if run.budget.seconds < math.inf else math.inf
    is_worth_it = seconds >= _FEWEST_SECONDS and engine.iteration >= _FEWEST_ITERATIONS
    if engine.pools and is_worth_it and not run.budget.is_cut_short:
        cutoff = math.inf if engine.best.breach else engine.best.cost * (1 - 1e-9)
        if plan := recombine(engine.problem, engine.search.pool, cutoff, seconds):
            engine.start(plan)
