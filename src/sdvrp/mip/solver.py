"""`exact`: choose a formulation, run it, and report no more than was proven."""

from contextlib import suppress
from typing import Literal, get_args

from sdvrp.checks import number, one_of
from sdvrp.errors import InputError
from sdvrp.interrupts import deferred_interrupt
from sdvrp.mip.compact.scope import compact_objection
from sdvrp.mip.least_cost import least_cost_objection, prove_least_cost
from sdvrp.mip.proof import Budget, Proof, Stopped
from sdvrp.mip.verdict import conclude
from sdvrp.plan import Plan
from sdvrp.problem import Problem
from sdvrp.result import ExactResult, Progress, Result

Formulation = Literal["auto", "compact", "routes"]
MEMORY_GB = 4.0


def exact(
    problem: Problem,
    *,
    alpha: float = 1.0,
    formulation: Formulation = "auto",
    seconds: float | None = None,
    start: Plan | Result | None = None,
    memory_gb: float = MEMORY_GB,
    progress: Progress | None = None,
) -> ExactResult:
    """Prove the least objective, or bound it.

    An impossible problem, a time-out and Ctrl-C all return a result: see its `status` and
    `reason`. Raises InputError if the formulation does not apply to the problem.

    Args:
        problem: The problem, with its rules.
        alpha: The weight of cost against imbalance. At 0, cost breaks ties.
        formulation: `routes` takes alpha = 1 and about 50 customers on short routes, `compact` any
            alpha and about 10 customers. `auto` prefers `routes`.
        seconds: A limit on wall time. With none, it runs until it has a proof.
        start: A plan to beat, such as one from `solve`.
        memory_gb: The most memory that `routes` may use.
        progress: Told the bound and the gap as they move.
    """
    with deferred_interrupt() as interrupt:
        proof = Proof(problem, alpha, Budget(seconds, interrupt, progress))
        chosen = choose_formulation(
            problem, alpha=alpha, formulation=formulation, memory_gb=memory_gb
        )

        def prove() -> None:
            if chosen == "routes":
                return prove_least_cost(proof, memory_gb)
            if formulation == "auto" and alpha > 0 and not least_cost_objection(problem, memory_gb):
                _bound_by_least_cost(proof, memory_gb)
            if not proof.closed:
                from sdvrp.mip.compact.solver import prove_by_compact  # loads Pyomo

                prove_by_compact(proof)

        return conclude(proof, chosen, prove, start)


def choose_formulation(
    problem: Problem,
    *,
    alpha: float = 1.0,
    formulation: Formulation = "auto",
    memory_gb: float = MEMORY_GB,
) -> str:
    """The formulation that `exact` would use. Raises InputError, at once, if there is none."""
    one_of("formulation", formulation, get_args(Formulation))
    alpha, memory_gb = number("alpha", alpha, 0, 1), number("memory_gb", memory_gb, above=True)
    objections = []
    if formulation != "compact":
        if not (objection := _routes_objection(problem, alpha, memory_gb)):
            return "routes"
        objections.append(f"the routes formulation does not apply: {objection}")
    if formulation != "routes":
        if not (objection := compact_objection(problem, alpha)):
            return "compact"
        objections.append(f"the compact formulation does not apply: {objection}")
    raise InputError("; ".join(objections))


def _routes_objection(problem: Problem, alpha: float, memory_gb: float) -> str:
    if alpha < 1:
        return "it knows each route's cheapest order only, so alpha must be 1"
    if problem.rules.max_imbalance is not None:
        return "it knows each route's cheapest order only, so it cannot limit the imbalance"
    return least_cost_objection(problem, memory_gb)


def _bound_by_least_cost(proof: Proof, memory_gb: float) -> None:
    """No plan costs less than the cheapest. Beyond tiny sizes, compact is slow to see as much."""
    cheapest = Proof(proof.problem.with_rules(max_imbalance=None), 1, proof.budget)
    if proof.best:
        cheapest.offer(proof.best)
    with suppress(Stopped):
        prove_least_cost(cheapest, memory_gb)
    if cheapest.best:
        proof.offer(cheapest.best)
    proof.raise_bound(proof.alpha * cheapest.bound)
