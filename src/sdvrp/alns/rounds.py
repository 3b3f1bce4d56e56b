"""The schedule of `tuned`: rounds of annealing, and now and then a recombination of routes."""

import math
from itertools import count

from sdvrp.alns.memory.recombination import recombine
from sdvrp.alns.run import Run
from sdvrp.alns.steering.temperature import POLISH, Cooling, round_cooling

# Beyond this many customers one round fills most budgets, and set partitioning is slow.
_CUSTOMERS_THAT_RECOMBINE_WELL = 150
_POLISH_SHARE = 0.03
_TARGETS, _AIMED_PART = (0.96, 1.06), 0.8
# With less than this, loading HiGHS would take longer than the search did.
_FEWEST_ITERATIONS, _FEWEST_SECONDS = 2000, 0.01


def round_length(run: Run) -> int:
    """The iterations after which a fresh round has more to gain than a longer one."""
    size = max(run.engine.problem.size, 20)
    return int(run.engine.settings.round_per_customer * size * max(size / 50, 1) ** 2)


def anneal_in_rounds(run: Run, until: float = 1.0) -> None:
    """Search until this fraction of the budget is spent, then polish the best plan."""
    engine, span = run.engine, until - run.spent
    polish_from = until - _POLISH_SHARE * span
    last = end = polish_from - _recombination_share(run) * span
    since = run.budget.elapsed
    for number in count(1):
        start = run.spent
        if start >= last:
            break
        anneal(run, round_length(run), end, cooling_for(run, number))
        used = run.spent - start
        # The pool only grows, so a few deep looks at it serve better than many quick ones.
        if number > 1 and number.bit_count() == 1 and run.spent + used * number / 2 <= last:
            recombine_pool(run, _recombination_share(run) * (run.budget.elapsed - since))
            since = run.budget.elapsed
        # Cut what is left into equal rounds, since a short last one would find nothing.
        left = last - run.spent
        end = last - left + left / round(left / used) if 0 < 1.5 * used < left else last
    recombine_pool(run, (polish_from - run.spent) * run.budget.seconds)
    while run.spent < until:  # what recombination leaves of its time goes to a last, mild round
        engine.start(engine.best_plan())
        mild = run.spent + _POLISH_SHARE * span < polish_from
        cooling = cooling_for(run, 1)
        cooling = cooling._replace(hot=cooling.hot / 2, softness=cooling.softness / 2)
        end = run.spent + 0.7 * (polish_from - run.spent)
        anneal(run, round_length(run), end if mild else until, cooling if mild else POLISH)
        if mild:
            recombine_pool(run, (polish_from - run.spent) * run.budget.seconds)


def cooling_for(run: Run, number: int) -> Cooling:
    """Good plans lie in valleys, one for each mean work, so later rounds aim beside the best's."""
    engine, settings = run.engine, run.engine.settings
    cooling = round_cooling(engine.problem.size, settings.softness * engine.is_balancing, number)
    if engine.is_balancing and number > 1 and engine.rng.random() < settings.aimed_rounds:
        mean = float(engine.search.best.totals.mean_work)
        return cooling._replace(target=mean * engine.rng.uniform(*_TARGETS))
    return cooling


def anneal(run: Run, iterations: int, until: float, cooling: Cooling) -> None:
    """Cool over so many iterations, or up to a fraction of the budget."""
    engine, first_iteration, start = run.engine, run.engine.iteration, run.spent
    while (spent := run.spent) < until:
        by_iterations = (engine.iteration - first_iteration) / iterations
        done = max(by_iterations, (spent - start) / (until - start))
        if done >= 1:
            break
        length = (engine.iteration - first_iteration) / done if done else 0
        if cooling.softness or cooling.target:
            engine.soften(cooling.softness * (1 - done), cooling.target * (done < _AIMED_PART))
        run.advance(engine.warmth * cooling.temperature(done, length / engine.problem.size))
    engine.soften(0.0, 0.0)


def _recombination_share(run: Run) -> float:
    if not run.engine.pools or run.budget.seconds == math.inf:
        return 0.0
    suitability = min(1, _CUSTOMERS_THAT_RECOMBINE_WELL / run.engine.problem.size) ** 2
    return run.engine.settings.recombination_share * suitability


def recombine_pool(run: Run, seconds: float) -> None:
    """Go on from a better plan of the pool's, if one turns up."""
    engine, seconds = run.engine, seconds if run.budget.seconds < math.inf else math.inf
    is_worth_it = seconds >= _FEWEST_SECONDS and engine.iteration >= _FEWEST_ITERATIONS
    if engine.pools and is_worth_it and not run.budget.is_cut_short:
        search = engine.search
        if plan := recombine(engine.problem, search.pool, search.best.totals, engine.aim, seconds):
            engine.start(plan)
