"""`exact`: choose a formulation, run it, and report no more than was proven."""

from typing import Literal, get_args

from sdvrp.mip.compact.scope import compact_objection
from sdvrp.mip.least_cost import cheapest_plan, least_cost_objection, prove_least_cost
from sdvrp.mip.proof import Budget, Proof, Stopped, balance_counts, require_keepable
from sdvrp.mip.routes.admission import balance_objection, listing_objection
from sdvrp.mip.routes.counting import too_many_routes
from sdvrp.mip.verdict import conclude
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.model.result import ExactResult, Progress, Result
from sdvrp.support.checks import number, one_of
from sdvrp.support.errors import InputError
from sdvrp.support.interrupts import deferred_interrupt

Formulation = Literal["auto", "compact", "routes"]
MEMORY_GB = 4.0
# With more customers, the compact model adds nothing to the bound from the least cost.
_MOST_FOR_COMPACT = 20
_SHARE_FOR_LEAST_COST = 1 / 3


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
        formulation: `routes` is set partitioning, for about 50 customers, or half as many where
            balance counts. `compact` is the paper's model, for about 10. `auto` prefers `routes`.
        seconds: A limit on wall time. With none, it runs until it has a proof.
        start: A plan to beat, such as one from `solve`.
        memory_gb: The most memory that `routes` may use.
        progress: Told the bound and the gap as they move.
    """
    with deferred_interrupt() as interrupt:
        proof = Proof(problem, alpha, Budget(seconds, interrupt, progress))
        chosen = choose_formulation(
            problem, alpha=alpha, formulation=formulation, seconds=seconds, memory_gb=memory_gb
        )

        def prove() -> None:
            if chosen == "routes":
                return _prove_by_partition(proof, memory_gb)
            if formulation == "auto" and alpha > 0 and not least_cost_objection(problem, memory_gb):
                _bound_by_least_cost(proof, proof.budget, memory_gb)
            if not proof.closed:
                from sdvrp.mip.compact.solver import prove_by_compact  # loads Pyomo

                prove_by_compact(proof)

        return conclude(proof, chosen, prove, start)


def choose_formulation(
    problem: Problem,
    *,
    alpha: float = 1.0,
    formulation: Formulation = "auto",
    seconds: float | None = None,
    memory_gb: float = MEMORY_GB,
) -> str:
    """The formulation that `exact` would use. Raises InputError, at once, if there is none."""
    one_of("formulation", formulation, get_args(Formulation))
    alpha, memory_gb = number("alpha", alpha, 0, 1), number("memory_gb", memory_gb, above=True)
    require_keepable(problem, seconds)
    objections = {}
    if formulation != "compact":
        objections["routes"] = _routes_objection(problem, alpha, memory_gb)
    if formulation != "routes":
        objections["compact"] = compact_objection(problem, alpha)
    applying = [name for name, objection in objections.items() if not objection]
    if not applying:
        reasons = (
            f"the {name} formulation does not apply: {why}" for name, why in objections.items()
        )
        raise InputError("; ".join(reasons))
    is_small = problem.size <= _MOST_FOR_COMPACT
    return applying[-1 if is_small and _bar_to_balance(problem, alpha, memory_gb) else 0]


def _routes_objection(problem: Problem, alpha: float, memory_gb: float) -> str:
    """The least cost bounds any objective in which it has weight, so that alone is worth a run."""
    unbalanced = _bar_to_balance(problem, alpha, memory_gb) if alpha == 0 else ""
    return listing_objection(problem) or unbalanced or least_cost_objection(problem, memory_gb)


def _bar_to_balance(problem: Problem, alpha: float, memory_gb: float) -> str:
    if not balance_counts(problem, alpha):
        return ""
    return balance_objection(problem) or too_many_routes(problem, memory_gb, measured=True)


def _prove_by_partition(proof: Proof, memory_gb: float) -> None:
    if not balance_counts(proof.problem, proof.alpha):
        return prove_least_cost(proof, memory_gb)
    bar = _bar_to_balance(proof.problem, proof.alpha, memory_gb)
    budget = proof.budget if bar else proof.budget.part(_SHARE_FOR_LEAST_COST)
    least_cost = _bound_by_least_cost(proof, budget, memory_gb) if proof.alpha else 0.0
    if proof.alpha and proof.closed:
        return
    proof.check()
    if bar:
        raise Stopped(f"The bound rests on cost alone: for balance, {bar}.")
    from sdvrp.mip.balance.solver import prove_by_boxes

    prove_by_boxes(proof, least_cost, memory_gb)


def _bound_by_least_cost(proof: Proof, budget: Budget, memory_gb: float) -> float:
    """No plan costs less than the cheapest, which is soon found. Returns that bound on cost."""
    cheapest = cheapest_plan(proof.problem, budget, memory_gb, proof.best)
    if cheapest.best:
        proof.offer(cheapest.best)
    proof.raise_bound(proof.alpha * cheapest.bound)
    return cheapest.bound
