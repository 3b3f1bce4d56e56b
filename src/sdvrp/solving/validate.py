"""`validate`: the search set against the MIP."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

from sdvrp.alns.plan_search import search
from sdvrp.formats.files import PathLike
from sdvrp.formats.reading import read
from sdvrp.mip.scale import cost_scale, gap_base
from sdvrp.mip.solver import Formulation, choose_formulation
from sdvrp.model.problem import Problem
from sdvrp.model.result import ExactResult, Progress
from sdvrp.solving.gaps import PRESETS, Gap, Validation
from sdvrp.solving.head_start import exact_from_search
from sdvrp.solving.warm_up import compile_search_and_mip
from sdvrp.support.checks import number, one_of, whole_number
from sdvrp.support.errors import InfeasibleError, InputError
from sdvrp.support.parallel.crew import Run
from sdvrp.support.parallel.workers import Workers

TINY_CASES = ("R-5", "R-6", "C1-6", "C2-7", "RC-8")
MAX_RUNS = 10_000

Instance = Problem | PathLike


class _Attempt(NamedTuple):
    """One run of the search. With no plan its objective is infinite."""

    objective: float = math.inf
    cost: float = math.inf
    seconds: float = math.inf


def validate(
    instances: Instance | Iterable[Instance] = TINY_CASES,
    *,
    alpha: float = 1.0,
    preset: str | None = None,
    runs: int = 5,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    formulation: Formulation = "auto",
    exact_seconds: float = 60.0,
    workers: int = 1,
    scheduler: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Validation:
    """Run the MIP and several seeds of each preset on each instance, and give the gaps.

    Args:
        instances: Problems, paths or names of bundled cases. By default, the tiny cases.
        preset: "tuned" or "paper" alone. By default, both.
        runs: How many runs of each preset, with the seeds `seed`, `seed` + 1, …
        seconds: A limit on each run of the search, as is `iterations`.
        exact_seconds: A limit on each run of the MIP.
        workers: How many processes share the runs. `scheduler` and `executor` are as in `solve`.
    """
    where = Workers(workers, scheduler, executor)
    first = whole_number("seed", seed)
    seeds = range(first, first + whole_number("runs", runs, 1, MAX_RUNS))
    if preset is not None:
        one_of("preset", preset, PRESETS)
    presets = PRESETS if preset is None else (preset,)
    limit = number("exact_seconds", exact_seconds, above=True)
    problems = _problems(instances, alpha, formulation, limit)

    prove = partial(
        exact_from_search, alpha=alpha, formulation=formulation, seconds=limit, seed=first
    )
    attempt = partial(_attempt, alpha=alpha, seconds=seconds, iterations=iterations)
    jobs: list[tuple[tuple[int, str], Run[Any]]] = []
    for case, problem in enumerate(problems):
        for name in presets:
            jobs += [((case, name), partial(attempt, problem, preset=name, seed=s)) for s in seeds]
        jobs.append(((case, "exact"), partial(prove, problem)))

    outcomes: dict[tuple[int, str], list[Any]] = {key: [] for key, _ in jobs}
    interrupted = where.run(
        [run for _, run in jobs],
        warm_up=compile_search_and_mip,
        finished=lambda index, outcome: outcomes[jobs[index][0]].append(outcome),
        progress=progress,
    )
    rows = (
        _gap(problem, name, outcomes[case, name], next(iter(outcomes[case, "exact"]), None))
        for case, problem in enumerate(problems)
        for name in presets
        if outcomes[case, name]
    )
    return Validation(rows=tuple(rows), alpha=float(alpha), interrupted=interrupted)


def _problems(
    instances: Instance | Iterable[Instance], alpha: float, formulation: Formulation, limit: float
) -> list[Problem]:
    """Every instance, read and checked before any time is spent on the first."""
    alone = isinstance(instances, str) or not isinstance(instances, Iterable)
    given: list[Any] = [instances] if alone else [*instances]  # type: ignore[misc]
    problems = [each if isinstance(each, Problem) else read(each) for each in given]
    if not problems:
        raise InputError("give at least one instance to validate")
    number("alpha", alpha, 0, 1)
    for problem in problems:
        try:
            choose_formulation(problem, alpha=alpha, formulation=formulation, seconds=limit)
        except InputError as error:
            raise InputError(f"{problem.name}: {error}") from None
    return problems


def _attempt(problem: Problem, **options: Any) -> _Attempt | None:
    try:
        result = search(problem, **options)
    except InfeasibleError:
        return _Attempt()
    return None if result.interrupted else _Attempt(result.objective, result.cost, result.seconds)


def _gap(
    problem: Problem, preset: str, attempts: Sequence[_Attempt], proof: ExactResult | None
) -> Gap:
    found = [each for each in attempts if math.isfinite(each.objective)]
    best = min(found, default=None)
    mean = _Attempt(*map(fmean, zip(*found, strict=True))) if found else None
    optimum = proof.objective if proof and proof.status == "optimal" else None
    bound = proof.bound if proof and math.isfinite(proof.bound) else None
    # A bound of 0 or less says nothing in percent.
    reference = optimum if optimum is not None else bound if bound and bound > 0 else None

    def percent(attempt: _Attempt | None) -> float | None:
        if attempt is None or reference is None:
            return None
        return 100 * (attempt.objective - reference) / gap_base(reference, cost_scale(problem))

    return Gap(
        instance=problem.name,
        customers=problem.size,
        status=proof.status if proof else "unknown",
        optimum=optimum,
        bound=bound,
        exact_seconds=proof.seconds if proof else None,
        reason=proof.reason if proof else "Ctrl-C came before the MIP began",
        preset=preset,
        runs=len(attempts),
        runs_with_a_plan=len(found),
        best_cost=best.cost if best else None,
        mean_cost=mean.cost if mean else None,
        best_objective=best.objective if best else None,
        mean_objective=mean.objective if mean else None,
        gap_to=None if reference is None else "bound" if optimum is None else "optimum",
        best_gap_percent=percent(best),
        mean_gap_percent=percent(mean),
        mean_seconds=mean.seconds if mean else None,
        balance=problem.rules.balance,
    )
