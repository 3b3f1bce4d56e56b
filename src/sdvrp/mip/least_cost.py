"""The least cost by set partitioning: over a list of all routes, or over those it generates."""

from contextlib import suppress
from types import ModuleType

from sdvrp.mip.proof import Budget, Proof, Stopped
from sdvrp.mip.routes.counting import count_routes, most_routes, too_many_routes
from sdvrp.mip.routes.solver import TooManyRoutes, prove_by_routes
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result

# So few are listed sooner than the other method is loaded.
_FEW_ROUTES = 20_000


def least_cost_objection(problem: Problem, memory_gb: float) -> str:
    """Why neither method applies, or nothing if one does."""
    if not (unlisted := too_many_routes(problem, memory_gb)):
        return ""
    objection = _generation().generation_objection(problem)
    return objection and f"{unlisted}, and {objection}"


def prove_least_cost(proof: Proof, memory_gb: float) -> None:
    """Close a proof about cost alone, or raise Stopped."""
    problem = proof.problem
    is_few = count_routes(problem, _FEW_ROUTES) <= min(_FEW_ROUTES, most_routes(problem, memory_gb))
    if is_few or not _generation().prefers_generation(problem, memory_gb):
        try:
            return prove_by_routes(proof, memory_gb)
        except TooManyRoutes:
            if _generation().generation_objection(problem):
                raise
    _generation().prove_by_generation(proof, memory_gb)


def cheapest_plan(
    problem: Problem, budget: Budget, memory_gb: float, start: Result | None = None
) -> Proof:
    """As much of a proof of the least cost, whatever the imbalance, as the budget allows."""
    proof = Proof(problem.with_rules(max_imbalance=None), 1, budget)
    proof.topic = "least cost, "
    if start:
        proof.offer(start)
    with suppress(Stopped):
        prove_least_cost(proof, memory_gb)
    return proof


def _generation() -> ModuleType:
    from sdvrp.mip.generation import solver

    return solver
