"""The schedule of `tuned`: rounds of annealing, and now and then a recombination of routes."""

import math

from sdvrp.alns.memory.recombination import recombine
from sdvrp.alns.prospecting.turns import Turns
from sdvrp.alns.searcher import Searcher
from sdvrp.alns.steering.temperature import POLISH, Cooling, round_cooling
from sdvrp.alns.timekeeper import Timekeeper

# Beyond this many customers one round fills most budgets, and set partitioning is slow.
_CUSTOMERS_THAT_RECOMBINE_WELL = 150
_POLISH_SHARE = 0.03
_TARGETS, _AIMED_PART = (0.96, 1.06), 0.8
# With less than this, loading HiGHS would take longer than the search did.
_FEWEST_ITERATIONS, _FEWEST_SECONDS = 2000, 0.01


def anneal_in_rounds(keeper: Timekeeper, until: float = 1.0) -> None:
    """Search until this fraction of the budget is spent, then polish the best plan."""
    searcher, budget, span = keeper.searcher, keeper.budget, until - keeper.spent
    polish, share = _POLISH_SHARE * span, _recombination_share(keeper)
    polish_from = until - polish
    prospecting = Turns(keeper, polish_from)
    _run_rounds(keeper, polish_from - share * span, prospecting)
    prospecting.catch_up(is_last=True)
    _recombine(keeper, (polish_from - keeper.spent) * budget.seconds)
    while keeper.spent < until:
        searcher.start(searcher.best_plan())
        cooling = cooling_for(searcher, 1)
        if keeper.spent + polish < polish_from:  # recombination has left time for a mild round
            mild = cooling._replace(hot=cooling.hot / 2, softness=cooling.softness / 2)
            end = keeper.spent + 0.7 * (polish_from - keeper.spent)
            anneal(keeper, round_length(searcher), end, mild)
            _recombine(keeper, (polish_from - keeper.spent) * budget.seconds)
        else:
            anneal(keeper, round_length(searcher), until, POLISH)


def _run_rounds(keeper: Timekeeper, until: float, prospecting: Turns) -> None:
    searcher, budget = keeper.searcher, keeper.budget
    number, end, since = 0, until, budget.elapsed
    while (start := keeper.spent) < until:
        number += 1
        anneal(keeper, round_length(searcher), end, cooling_for(searcher, number))
        used = keeper.spent - start
        if number > 1:
            prospecting.catch_up()
        # The pool only grows, so a few deep looks at it serve better than many quick ones.
        is_due = number > 1 and number.bit_count() == 1 and not prospecting.replaces_pool
        if is_due and keeper.spent + used * number / 2 <= until:
            _recombine(keeper, _recombination_share(keeper) * (budget.elapsed - since))
            since = budget.elapsed
        # Cut what is left into equal rounds, since a short last one would find nothing.
        left = until - keeper.spent
        end = until - left + left / round(left / used) if 0 < 1.5 * used < left else until


def round_length(searcher: Searcher) -> int:
    """The iterations after which a fresh round has more to gain than a longer one."""
    size = max(searcher.problem.size, 20)
    return int(searcher.settings.round_per_customer * size * max(size / 50, 1) ** 2)


def cooling_for(searcher: Searcher, number: int) -> Cooling:
    """Good plans lie in valleys, one for each mean work, so later rounds aim beside the best's."""
    settings, is_balancing = searcher.settings, searcher.is_balancing
    softness, is_rugged = settings.softness * is_balancing, searcher.situation.is_rugged
    cooling = round_cooling(searcher.problem.size, softness, number, is_rugged)
    if is_balancing and number > 1 and searcher.rng.random() < settings.aimed_rounds:
        mean = float(searcher.plans.best.totals.mean_work)
        return cooling._replace(target=mean * searcher.rng.uniform(*_TARGETS))
    return cooling


def anneal(keeper: Timekeeper, iterations: int, until: float, cooling: Cooling) -> None:
    """Cool over so many iterations, or up to a fraction of the budget."""
    searcher, start = keeper.searcher, keeper.spent
    first_iteration = searcher.iteration
    while (spent := keeper.spent) < until:
        so_far = searcher.iteration - first_iteration
        done = max(so_far / iterations, (spent - start) / (until - start))
        if done >= 1:
            break
        length = so_far / done if done else 0
        searcher.soften(cooling.softness * (1 - done), cooling.target * (done < _AIMED_PART))
        keeper.advance(searcher.warmth * cooling.temperature(done, length / searcher.problem.size))
    searcher.soften(0.0, 0.0)


def _recombination_share(keeper: Timekeeper) -> float:
    """The part of the time, if there is a limit on that."""
    suitability = min(1, _CUSTOMERS_THAT_RECOMBINE_WELL / keeper.searcher.problem.size) ** 2
    is_timed = keeper.budget.seconds < math.inf and keeper.searcher.recombines
    return keeper.searcher.settings.recombination_share * suitability if is_timed else 0.0


def _recombine(keeper: Timekeeper, seconds: float) -> None:
    """Go on from a better plan of the pool's, if one turns up."""
    searcher, pool, best = keeper.searcher, keeper.searcher.plans.pool, keeper.searcher.plans.best
    seconds = seconds if keeper.budget.seconds < math.inf else math.inf
    is_worth_it = seconds >= _FEWEST_SECONDS and searcher.iteration >= _FEWEST_ITERATIONS
    if not (searcher.recombines and is_worth_it) or keeper.budget.is_cut_short:
        return
    if plan := recombine(searcher.problem, pool, best.totals, searcher.aim, seconds):
        searcher.start(plan)
