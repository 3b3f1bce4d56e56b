"""The least cost by set partitioning: over a list of all routes, or over those it generates."""

from sdvrp.mip.proof import Proof
from sdvrp.mip.routes.counting import count_routes, too_many_routes
from sdvrp.mip.routes.solver import prove_by_routes
from sdvrp.problem import Problem

# So few are listed sooner than the other method is loaded.
_FEW_ROUTES = 20_000


def least_cost_objection(problem: Problem, memory_gb: float) -> str:
    """Why neither method applies, or nothing if one does."""
    if not (unlisted := too_many_routes(problem, memory_gb)):
        return ""
    from sdvrp.mip.generation.solver import generation_objection

    objection = generation_objection(problem)
    return objection and f"{unlisted}, and {objection}"


def prove_least_cost(proof: Proof, memory_gb: float) -> None:
    """Close a proof about cost alone, or raise Stopped."""
    problem = proof.problem
    if count_routes(problem, _FEW_ROUTES) > _FEW_ROUTES or too_many_routes(problem, memory_gb):
        from sdvrp.mip.generation.solver import prefers_generation, prove_by_generation

        if prefers_generation(problem, memory_gb):
            return prove_by_generation(proof, memory_gb)
    prove_by_routes(proof, memory_gb)
