"""`solve`: one run of the search, or the best of several."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from sdvrp.alns.plan_search import compile_kernels, search
from sdvrp.alns.presets import Preset
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress, Result, SolveResult
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.solving.idle_drivers import warn_of_idle_drivers
from sdvrp.solving.multistart import run_seeds
from sdvrp.solving.needless_waiting import note_needless_waiting
from sdvrp.support.parallel.workers import Workers


def solve(
    problem: Problem,
    *,
    alpha: float = 1.0,
    preset: str | Preset = "tuned",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    start: Plan | Result | None = None,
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
        start: A plan to start from.
        on_best: Called with each new best plan. Of runs made elsewhere it sees only the last plans.
        progress: Called now and then with the fraction done and a note.
        workers: Make this many runs at once, each with the whole limit, and keep the best.
        scheduler: The address of a Dask scheduler that makes the runs.
        executor: Any `concurrent.futures.Executor` that makes them. It is left open.

    Raises:
        InfeasibleError: No plan that keeps the rules exists, or none was found.
    """
    where = Workers(workers, scheduler, executor)
    job = partial(search, problem, alpha=alpha, preset=preset, iterations=iterations, start=start)
    if where.in_this_process:
        best = job(seconds=seconds, seed=seed, on_best=on_best, progress=progress)
        warn_of_idle_drivers(best)
        note_needless_waiting(best)
        return best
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
    best = min(results, key=_rank)
    warn_of_idle_drivers(best)
    note_needless_waiting(best)
    settings = {**best.solver_settings, "seed": seed, "workers": where.count}
    return replace(best, problem=problem, solver_settings=settings, interrupted=interrupted)


def _rank(result: Result) -> tuple[float, float]:
    return result.objective, result.cost
