"""The schedule of `tuned`: rounds of annealing, each followed by a recombination of routes."""

from sdvrp.alns.recombination import recombine
from sdvrp.alns.run import Run

# Of a round's time, the part that is left for recombination.
_RECOMBINATION_SHARE = 0.2


def round_length(run: Run) -> int:
    """The iterations after which a round has little more to gain."""
    size = max(run.engine.problem.size, 20)
    return int(run.engine.settings.round_per_customer * size * max(size / 50, 1))


def anneal_in_rounds(run: Run, until: float = 1.0) -> None:
    """Search until this fraction of the budget is spent. Each round starts hot, so afresh."""
    settings, end = run.engine.settings, until
    while (start := run.spent) < until:
        share = _RECOMBINATION_SHARE if run.engine.pools and run.budget.seconds < 1e300 else 0
        started = run.budget.elapsed
        anneal(run, round_length(run), end - share * (end - start), settings.hot, settings.cold)
        if run.engine.pools and not run.budget.interrupt.is_set() and not run.budget.called_off:
            seconds = (run.budget.elapsed - started) * _RECOMBINATION_SHARE * 2
            recombine(run, seconds)
        # Cut what is left into equal rounds, since a short last one would find nothing.
        used, left = run.spent - start, until - run.spent
        end = run.spent + left / max(1, round(left / used)) if used > 0 else until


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
