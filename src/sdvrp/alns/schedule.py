"""The schedule of `tuned`: rounds of annealing, and now and then a recombination of routes."""

import math
from itertools import count

from sdvrp.alns.memory.recombination import recombine
from sdvrp.alns.steering.temperature import POLISH, Cooling, round_cooling
from sdvrp.alns.timekeeper import Timekeeper

# Beyond this many customers one round fills most budgets, and set partitioning is slow.
_CUSTOMERS_THAT_RECOMBINE_WELL = 150
_POLISH_SHARE = 0.03
_TARGETS, _AIMED_PART = (0.96, 1.06), 0.8
# With less than this, loading HiGHS would take longer than the search did.
_FEWEST_ITERATIONS, _FEWEST_SECONDS = 2000, 0.01


def round_length(timekeeper: Timekeeper) -> int:
    """The iterations after which a fresh round has more to gain than a longer one."""
    size = max(timekeeper.searcher.problem.size, 20)
    return int(timekeeper.searcher.settings.round_per_customer * size * max(size / 50, 1) ** 2)


def anneal_in_rounds(timekeeper: Timekeeper, until: float = 1.0) -> None:
    """Search until this fraction of the budget is spent, then polish the best plan."""
    searcher, span = timekeeper.searcher, until - timekeeper.spent
    polish_from = until - _POLISH_SHARE * span
    last = end = polish_from - _recombination_share(timekeeper) * span
    since = timekeeper.budget.elapsed
    for number in count(1):
        start = timekeeper.spent
        if start >= last:
            break
        anneal(timekeeper, round_length(timekeeper), end, cooling_for(timekeeper, number))
        used = timekeeper.spent - start
        # The pool only grows, so a few deep looks at it serve better than many quick ones.
        if number > 1 and number.bit_count() == 1 and timekeeper.spent + used * number / 2 <= last:
            recombine_pool(
                timekeeper, _recombination_share(timekeeper) * (timekeeper.budget.elapsed - since)
            )
            since = timekeeper.budget.elapsed
        # Cut what is left into equal rounds, since a short last one would find nothing.
        left = last - timekeeper.spent
        end = last - left + left / round(left / used) if 0 < 1.5 * used < left else last
    recombine_pool(timekeeper, (polish_from - timekeeper.spent) * timekeeper.budget.seconds)
    while (
        timekeeper.spent < until
    ):  # what recombination leaves of its time goes to a last, mild round
        searcher.start(searcher.best_plan())
        mild = timekeeper.spent + _POLISH_SHARE * span < polish_from
        cooling = cooling_for(timekeeper, 1)
        cooling = cooling._replace(hot=cooling.hot / 2, softness=cooling.softness / 2)
        end = timekeeper.spent + 0.7 * (polish_from - timekeeper.spent)
        anneal(
            timekeeper,
            round_length(timekeeper),
            end if mild else until,
            cooling if mild else POLISH,
        )
        if mild:
            recombine_pool(timekeeper, (polish_from - timekeeper.spent) * timekeeper.budget.seconds)


def cooling_for(timekeeper: Timekeeper, number: int) -> Cooling:
    """Good plans lie in valleys, one for each mean work, so later rounds aim beside the best's."""
    searcher, settings = timekeeper.searcher, timekeeper.searcher.settings
    cooling = round_cooling(
        searcher.problem.size, settings.softness * searcher.is_balancing, number
    )
    if searcher.is_balancing and number > 1 and searcher.rng.random() < settings.aimed_rounds:
        mean = float(searcher.plans.best.totals.mean_work)
        return cooling._replace(target=mean * searcher.rng.uniform(*_TARGETS))
    return cooling


def anneal(timekeeper: Timekeeper, iterations: int, until: float, cooling: Cooling) -> None:
    """Cool over so many iterations, or up to a fraction of the budget."""
    searcher, first_iteration, start = (
        timekeeper.searcher,
        timekeeper.searcher.iteration,
        timekeeper.spent,
    )
    while (spent := timekeeper.spent) < until:
        by_iterations = (searcher.iteration - first_iteration) / iterations
        done = max(by_iterations, (spent - start) / (until - start))
        if done >= 1:
            break
        length = (searcher.iteration - first_iteration) / done if done else 0
        if cooling.softness or cooling.target:
            searcher.soften(cooling.softness * (1 - done), cooling.target * (done < _AIMED_PART))
        timekeeper.advance(
            searcher.warmth * cooling.temperature(done, length / searcher.problem.size)
        )
    searcher.soften(0.0, 0.0)


def _recombination_share(timekeeper: Timekeeper) -> float:
    if (
        not timekeeper.searcher.settings.recombination_share
        or timekeeper.budget.seconds == math.inf
    ):
        return 0.0
    suitability = min(1, _CUSTOMERS_THAT_RECOMBINE_WELL / timekeeper.searcher.problem.size) ** 2
    return timekeeper.searcher.settings.recombination_share * suitability


def recombine_pool(timekeeper: Timekeeper, seconds: float) -> None:
    """Go on from a better plan of the pool's, if one turns up."""
    searcher, seconds = (
        timekeeper.searcher,
        seconds if timekeeper.budget.seconds < math.inf else math.inf,
    )
    is_worth_it = seconds >= _FEWEST_SECONDS and searcher.iteration >= _FEWEST_ITERATIONS
    if searcher.settings.recombination_share and is_worth_it and not timekeeper.budget.is_cut_short:
        plans = searcher.plans
        if plan := recombine(
            searcher.problem, plans.pool, plans.best.totals, searcher.aim, seconds
        ):
            searcher.start(plan)
