"""The MIP with a head start: a short search finds its starting plan."""

from dataclasses import replace
from typing import Any

from sdvrp.alns.plan_search import search
from sdvrp.mip.solver import MEMORY_GB, Formulation, choose_formulation, exact
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import ExactResult, Progress, Result
from sdvrp.support.checks import number
from sdvrp.support.compiled import clock
from sdvrp.support.errors import InfeasibleError
from sdvrp.support.interrupts import deferred_interrupt

_SEARCH_SHARE = 0.2
_MOST_SEARCH_SECONDS = 5.0
_ITERATIONS_PER_CUSTOMER = 1_000


def exact_from_search(
    problem: Problem,
    *,
    alpha: float = 1.0,
    formulation: Formulation = "auto",
    seconds: float | None = None,
    seed: int = 1,
    start: Plan | Result | None = None,
    memory_gb: float = MEMORY_GB,
    progress: Progress | None = None,
) -> ExactResult:
    """`exact`, from the search's plan unless `start` is given. `seconds` covers both."""
    limit = None if seconds is None else number("seconds", seconds)
    model: dict[str, Any] = {"alpha": alpha, "formulation": formulation, "memory_gb": memory_gb}
    choose_formulation(problem, seconds=limit, **model)  # refuses before the search takes time
    started, shortfall = clock(), ""
    with deferred_interrupt():  # after Ctrl-C in the search, the MIP returns that plan at once
        try:
            start = start or _starting_plan(problem, alpha, limit, seed, progress)
        except InfeasibleError as error:  # the MIP finds a plan, or proves that there is none
            shortfall = str(error)
        spent = clock() - started
        left = None if limit is None else max(limit - spent, 1e-3)
        proof = exact(problem, seconds=left, start=start, progress=progress, **model)
    return replace(proof, seconds=spent + proof.seconds, reason=_reason(proof, shortfall))


def _starting_plan(
    problem: Problem, alpha: float, limit: float | None, seed: int, progress: Progress | None
) -> Plan:
    if progress:
        progress(None, "searching for a starting plan")
    share = _MOST_SEARCH_SECONDS if limit is None else _SEARCH_SHARE * limit
    return search(
        problem,
        alpha=alpha,
        seconds=min(share, _MOST_SEARCH_SECONDS),
        iterations=_ITERATIONS_PER_CUSTOMER * problem.size,
        seed=seed,
    ).plan


def _reason(proof: ExactResult, shortfall: str) -> str:
    """Where there is no plan, the search can say how close it came."""
    if proof.routes or shortfall.casefold() in proof.reason.casefold():
        return proof.reason
    return f"{proof.reason} In the search, {shortfall}"
