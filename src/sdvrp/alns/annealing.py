"""The schedule of `tuned`: rounds of annealing, each followed by a recombination of routes."""

import math

from sdvrp.alns.recombination import recombine
from sdvrp.alns.run import Run


def round_length(run: Run) -> int:
    """The iterations after which a round has little more to gain."""
    size = max(run.engine.problem.size, 20)
    return int(run.engine.settings.round_per_customer * size * max(size / 50, 1))


def anneal_in_rounds(run: Run, until: float = 1.0) -> None:
    """Search until this fraction of the budget is spent. Each round starts hot, so afresh."""
    engine, budget, end = run.engine, run.budget, until
    is_timed = budget.seconds < math.inf
    share = engine.settings.recombination_share if engine.pools and is_timed else 0
    while (start := run.spent) < until:
        started = budget.elapsed
        cooled = end - share * (end - start)
        anneal(run, round_length(run), cooled, engine.settings.hot, engine.settings.cold)
        if engine.pools and not budget.is_cut_short:
            seconds = min((budget.elapsed - started) * share / (1 - share), budget.seconds_left)
            recombine(engine, seconds if is_timed else math.inf)
        # Cut what is left into equal rounds, since a short last one would find nothing.
        used, left = run.spent - start, until - run.spent
        end = run.spent + left / max(1, round(left / used)) if used > 0 else until
        if left < used / 2:
            anneal(run, round_length(run), until, 4 * engine.settings.cold, engine.settings.cold)


def anneal(run: Run, iterations: int, until: float, hot: float, cold: float) -> None:
    """Cool from hot to cold, over so many iterations or up to a fraction of the budget."""
    engine, first_iteration, start = run.engine, run.engine.iteration, run.spent
    while (spent := run.spent) < until:
        done = max(
            (engine.iteration - first_iteration) / iterations, (spent - start) / (until - start)
        )
        if done >= 1:
            return
        run.advance(engine.spacing * hot * (cold / hot) ** done)
