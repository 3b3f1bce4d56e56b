"""`backtest`: would this way of planning have kept its promise?"""

from concurrent.futures import Executor
from functools import partial
from typing import Any, get_args

import numpy as np

from sdvrp.alns.plan_search import compile_kernels, search
from sdvrp.alns.presets import Preset
from sdvrp.alns.steering.stopping import Budget
from sdvrp.formats.ids import some
from sdvrp.formats.options.read_options import HistoryModel
from sdvrp.formats.tables.history.busy_days import warn_of_few_days
from sdvrp.formats.text import note, warn
from sdvrp.model.changes import Start
from sdvrp.model.demand import Tables
from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress
from sdvrp.solving.backtesting import verdict
from sdvrp.solving.backtesting.folds import Past, mean_of, stated
from sdvrp.solving.backtesting.outcome import Backtest, Figures, Fold
from sdvrp.solving.replanning.earlier import Earlier, start_of
from sdvrp.solving.replanning.replan import replan
from sdvrp.support.checks import one_of, whole_number
from sdvrp.support.errors import InfeasibleError, InputError
from sdvrp.support.parallel.workers import Workers


def backtest(
    problem: Problem,
    *,
    train: int = 40,
    test: int = 20,
    history_model: HistoryModel | None = None,
    alpha: float = 1.0,
    preset: str | Preset = "tuned",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    start: Earlier | None = None,
    progress: Progress | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    executor: Executor | None = None,
) -> Backtest:
    """Plan on `train` recorded days, drive the next `test`, move on by `test`, and so on.

    The other options are those of `solve`, and its limits are for each plan. A growth that the
    problem was read with is planned for, but the later days are driven as they were recorded.

    Args:
        problem: One with a history, whose days are taken in order.
        history_model: How each plan's days give its demand. By default, as the problem's do.
        workers: How many plans to make at once.

    Raises:
        InfeasibleError: No plan was found on any of the days.
    """
    where = Workers(workers, scheduler, executor)
    past = _past(problem, history_model, train, test)
    _tell_of_days(past)
    options: dict[str, Any] = {"alpha": alpha, "preset": preset, "seed": seed}
    earlier = None if start is None else start_of(problem, start)
    job = partial(_fold, past, earlier, seconds=seconds, iterations=iterations, **options)
    outcomes: dict[int, Fold | InfeasibleError] = {}
    interrupted = where.run(
        [partial(job, first) for first in past.firsts],
        warm_up=partial(compile_kernels, preset, past.problem_before(past.train, past.growth)),
        finished=lambda index, outcome: outcomes.update({past.firsts[index]: outcome}),
        progress=progress,
    )
    return _judged(past, _planned(past, outcomes), progress, interrupted=interrupted)


def _past(problem: Problem, model: str | None, train: int, test: int) -> Past:
    if not isinstance(problem, Problem):
        raise InputError(f"backtest takes a problem from sdvrp.read, not {problem!r}")
    law = problem.demand
    if not isinstance(law, Tables) or law.days is None:
        raise InputError(
            "a backtest needs to know which orders fell on one day; give a --history with dates"
        )
    train, test = whole_number("train", train, 1), whole_number("test", test, 1)
    if train + test > len(law.days):
        raise InputError(
            f"--train {train} and --test {test} take {train + test:,} days, "
            f"but the history has {len(law.days):,}"
        )
    model = model or problem.read_options.get("history_model", "independent")
    one_of("history_model", model, get_args(HistoryModel))
    growth = problem.read_options.get("growth", 1.0)
    days = law.days if growth == 1 else (law.days / growth).round(11)
    names = list(map(str, law.day_dates or law.day_names))
    if not law.day_dates:
        note(f"{problem.name}: the days have no dates, so they are taken in the history's order")
    return Past(problem, days, names, model, growth, train, test)


def _tell_of_days(past: Past) -> None:
    problem = past.problem
    if past.model != "independent":
        warn_of_few_days(f"--train {past.train}", past.train, problem)
    if left := len(past.days) - past.firsts[-1] - past.test:
        note(f"{problem.name}: the last {left} day(s) are not driven, being fewer than --test")
    unknown = np.any([past.unknown_before(first) for first in past.firsts], axis=0)
    if names := [problem.ids[1 + customer] for customer in np.flatnonzero(unknown)]:
        warn(
            f"{problem.name}: with no record on some plan's days, these order nothing in its "
            f"fold: {some(names)}; --default-demand gives them a mean"
        )


def _fold(
    past: Past, start: Start | None, first: int, *, seconds: float | None, **options: Any
) -> Fold | InfeasibleError | None:
    problem, budget = (
        past.problem_before(first, past.growth),
        Budget(seconds, options["iterations"]),
    )
    run = partial(search, problem, **options)
    try:
        if start is None:
            result = run(seconds=seconds)
        else:
            result = replan(
                problem, start, (), options["alpha"], options["seed"], budget, None, run
            )
    except InfeasibleError as error:
        return error
    return None if result.interrupted else past.fold(first, result)


def _planned(past: Past, outcomes: dict[int, Fold | InfeasibleError]) -> dict[int, Fold]:
    if not outcomes:  # Ctrl-C came before any plan was made
        raise KeyboardInterrupt
    folds = {first: each for first, each in sorted(outcomes.items()) if isinstance(each, Fold)}
    if failed := sorted(outcomes.keys() - folds.keys()):
        reason = f"on the days up to {past.names[failed[0] - 1]}, {outcomes[failed[0]]}"
        if not folds:
            raise InfeasibleError(reason)
        warn(f"{len(failed)} of {len(outcomes)} folds have no plan, and are left out: {reason}")
    return folds


def _judged(
    past: Past, by_first: dict[int, Fold], progress: Progress | None, *, interrupted: bool
) -> Backtest:
    problem, folds = past.problem, tuple(by_first.values())
    plans = [fold.plan for fold in folds]

    def stated_at(growth: float) -> Figures:
        if progress:
            progress(None, f"trying a growth of {growth:g}")
        known = (past.problem_before(first, growth) for first in by_first)
        return mean_of(problem, list(map(stated, known, plans)), plans)

    promised = mean_of(problem, [fold.stated for fold in folds], plans)
    driven = mean_of(problem, [fold.driven for fold in folds], plans)
    worse, growth = verdict.worse_figures(folds, past.train, past.test, promised, driven), None
    if worse and not interrupted:
        try:
            growth = verdict.covering_growth(stated_at, driven, worse, past.growth)
        except KeyboardInterrupt:
            interrupted = True
        except InputError as error:  # orders so grown no longer fit a table
            warn(str(error))
    return Backtest(
        problem=problem,
        train=past.train,
        test=past.test,
        folds=folds,
        stated=promised,
        driven=driven,
        worse=worse,
        growth=growth,
        verdict=verdict.in_words(worse, growth, past.test * len(folds), interrupted=interrupted),
        interrupted=interrupted,
    )
