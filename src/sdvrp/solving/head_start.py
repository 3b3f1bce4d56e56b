"""The MIP with a head start: a short search finds its starting plan."""

from dataclasses import replace
from typing import Any

from sdvrp.alns.plan_search import search
from sdvrp.alns.steering.stopping import Budget
from sdvrp.mip.proof import balance_counts
from sdvrp.mip.solver import MEMORY_GB, Formulation, choose_formulation, exact
from sdvrp.model.changes import Start
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import ExactResult, Progress
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.solving.replanning.earlier import Earlier, start_of
from sdvrp.solving.replanning.replan import mend, with_changes
from sdvrp.support.checks import number
from sdvrp.support.compiled import clock
from sdvrp.support.errors import InfeasibleError
from sdvrp.support.interrupts import deferred_interrupt

_SEARCH_SHARE = 0.2
_MOST_SEARCH_SECONDS = 5.0
_ITERATIONS_PER_CUSTOMER, _CUSTOMERS_FOR_MORE = 1_000, 6


def exact_from_search(
    problem: Problem,
    *,
    alpha: float = 1.0,
    formulation: Formulation = "auto",
    seconds: float | None = None,
    seed: int = 1,
    start: Earlier | None = None,
    memory_gb: float = MEMORY_GB,
    progress: Progress | None = None,
) -> ExactResult:
    """`exact`, from the search's plan or the mended `start`. `seconds` covers both."""
    limit = None if seconds is None else number("seconds", seconds)
    model: dict[str, Any] = {"alpha": alpha, "formulation": formulation, "memory_gb": memory_gb}
    choose_formulation(problem, seconds=limit, **model)  # refuses before the search takes time
    started, shortfall, plan = clock(), "", None
    earlier = None if start is None else start_of(problem, start)
    with deferred_interrupt():  # after Ctrl-C in the search, the MIP returns that plan at once
        try:
            plan = _starting_plan(problem, earlier, alpha, limit, seed, progress)
        except InfeasibleError as error:  # the MIP finds a plan, or proves that there is none
            shortfall = str(error)
        spent = clock() - started
        left = None if limit is None else max(limit - spent, 1e-3)
        proof = exact(problem, seconds=left, start=plan, progress=progress, **model)
    proof = replace(proof, seconds=spent + proof.seconds, reason=_reason(proof, shortfall))
    return with_changes(proof, earlier) if earlier else proof


def _starting_plan(
    problem: Problem,
    start: Start | None,
    alpha: float,
    limit: float | None,
    seed: int,
    progress: Progress | None,
) -> Plan:
    if progress:
        progress(None, "searching for a starting plan")
    share = _MOST_SEARCH_SECONDS if limit is None else _SEARCH_SHARE * limit
    seconds = min(share, _MOST_SEARCH_SECONDS)
    if start:
        require_possible(problem)
        return mend(problem, start, (), alpha, seed, Budget(seconds, None)).result.plan
    iterations = _ITERATIONS_PER_CUSTOMER * problem.size
    if balance_counts(problem, alpha):  # there a better start shortens the proof far more
        iterations *= max(problem.size // _CUSTOMERS_FOR_MORE, 1)
    return search(problem, alpha=alpha, seconds=seconds, iterations=iterations, seed=seed).plan


def _reason(proof: ExactResult, shortfall: str) -> str:
    """Where there is no plan, the search can say how close it came."""
    if proof.routes or shortfall.casefold() in proof.reason.casefold():
        return proof.reason
    return f"{proof.reason} In the search, {shortfall}"
