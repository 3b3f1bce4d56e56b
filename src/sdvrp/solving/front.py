"""`front`: the trade-off between cost and imbalance, from the search or from the MIP."""

from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from sdvrp.model.problem import Problem
from sdvrp.model.result import Progress
from sdvrp.model.tradeoff import Front, non_dominated
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.solving.multistart import run_seeds
from sdvrp.support.errors import InputError
from sdvrp.support.parallel.workers import Workers


def front(
    problem: Problem,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    exact: bool = False,
    workers: int = 1,
    scheduler: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Front:
    """Find the plans of which none beats another on both cost and imbalance.

    The options are those of `solve`. Several workers each search with the whole limit, and their
    fronts are merged. `exact` takes the front from the MIP, which suits tiny problems only.
    """
    where = Workers(workers, scheduler, executor)
    if exact:
        if iterations is not None or not where.in_this_process:
            raise InputError(
                "an exact front is one run of the MIP: it takes no iterations or workers"
            )
        from sdvrp.mip.fronts import exact_front

        return exact_front(problem, seconds=seconds, progress=progress)
    from sdvrp.alns.front_search import explore
    from sdvrp.alns.plan_search import compile_kernels

    job = partial(explore, problem, iterations=iterations)
    if where.in_this_process:
        return job(seconds=seconds, seed=seed, progress=progress)
    require_possible(problem)
    fronts, interrupted = run_seeds(
        job,
        where,
        seed=seed,
        seconds=seconds,
        warm_up=partial(compile_kernels, like=problem),
        progress=progress,
    )
    settings = {"seed": seed, "workers": where.count}
    return Front(
        plans=tuple(
            replace(plan, problem=problem, solver_settings={**plan.solver_settings, **settings})
            for plan in non_dominated(plan for each in fronts for plan in each)
        ),
        seconds=max(each.seconds for each in fronts),
        iterations=sum(each.iterations for each in fronts),
        interrupted=interrupted,
    )
