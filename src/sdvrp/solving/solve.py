"""`solve`: one run of the search, or the best of several."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

from sdvrp.alns.plan_search import compile_kernels, search
from sdvrp.alns.presets import Preset
from sdvrp.alns.steering.stopping import Budget
from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress, Result, SolveResult
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.solving.few_iterations import warn_of_few_iterations
from sdvrp.solving.idle_drivers import warn_of_idle_drivers
from sdvrp.solving.multistart import run_seeds
from sdvrp.solving.needless_waiting import note_needless_waiting
from sdvrp.solving.replanning.earlier import Earlier, Labels, labels_of, start_of
from sdvrp.solving.replanning.replan import OnBest, replan
from sdvrp.support.errors import InputError
from sdvrp.support.parallel.workers import Workers


def solve(
    problem: Problem,
    *,
    alpha: float = 1.0,
    preset: str | Preset = "tuned",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    start: Earlier | None = None,
    keep: Labels = (),
    on_best: Callable[[Result], object] | None = None,
    progress: Progress | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    executor: Executor | None = None,
) -> SolveResult:
    """Find a plan with the ALNS. Ctrl-C returns the best plan so far.

    Args:
        alpha: The weight of cost against imbalance, from 0 to 1.
        preset: "tuned", "paper", or a `Preset` of your own.
        seconds: A limit on wall time, compilation apart. With no limit the search stops by itself.
        iterations: A limit on iterations. With it alone, the same seed gives the same plan.
        start: A plan to start from. A result, or the path of a saved plan, may be for a table that
            has changed since. It is mended first, and `iterations=0` stops there.
        keep: The numbers of the routes of `start` that must stay as they are.
        on_best: Called with each new best plan. Of runs made elsewhere it sees only the last plans.
        progress: Called now and then with the fraction done and a note.
        workers: Make this many runs at once, each with the whole limit, and keep the best.
        scheduler: The address of a Dask scheduler that makes the runs.
        executor: Any `concurrent.futures.Executor` that makes them. It is left open.

    Raises:
        InfeasibleError: No plan that keeps the rules exists, or none was found.
    """
    where, budget = Workers(workers, scheduler, executor), Budget(seconds, iterations)
    preset = preset if isinstance(preset, Preset) else Preset(preset)
    settings = {"preset": preset.base, "seed": seed, "seconds": seconds, "iterations": iterations}
    settings |= {} if where.in_this_process else {"workers": where.count}
    keep = labels_of(keep)
    settings |= {"keep": keep} if keep else {}

    def run(seconds: float | None, on_best: OnBest | None, **given: Any) -> SolveResult:
        job = partial(search, problem, alpha=alpha, preset=preset, iterations=iterations, **given)
        if where.in_this_process:
            return job(seconds=seconds, seed=seed, on_best=on_best, progress=progress)
        return _best_of_several(problem, job, where, preset, seed, seconds, on_best, progress)

    if start is not None:
        if progress:
            progress(None, "mending the starting plan")
        best = replan(problem, start_of(problem, start), keep, alpha, seed, budget, on_best, run)
    elif keep:
        raise InputError("--keep names routes of a starting plan, so it needs --start")
    else:
        best = run(seconds, on_best)
    warn_of_idle_drivers(best)
    note_needless_waiting(best)
    best = replace(best, solver_settings={**best.solver_settings, **settings})
    warn_of_few_iterations(best)
    return best


def _best_of_several(
    problem: Problem,
    job: Callable[..., SolveResult],
    where: Workers,
    preset: Preset,
    seed: int,
    seconds: float | None,
    on_best: OnBest | None,
    progress: Progress | None,
) -> SolveResult:
    require_possible(problem)
    records: list[tuple[float, float]] = []

    def announce(result: SolveResult) -> None:
        if on_best and (not records or _rank(result) < records[-1]):
            records.append(_rank(result))
            on_best(result)

    results, interrupted = run_seeds(
        job,
        where,
        seed=seed,
        seconds=seconds,
        warm_up=partial(compile_kernels, preset, problem),
        progress=progress,
        finished=announce,
    )
    return replace(min(results, key=_rank), problem=problem, interrupted=interrupted)


def _rank(result: Result) -> tuple[float, float]:
    return result.objective, result.cost
