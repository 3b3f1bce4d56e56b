"""From a proof, finished or not, to the result that a user sees."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

from sdvrp.mip.proof import NUMERICAL_TROUBLE, Proof, Stopped
from sdvrp.mip.scale import OPTIMAL_GAP
from sdvrp.model.plan import Plan
from sdvrp.model.problem import driven_by
from sdvrp.model.result import ExactResult, Result
from sdvrp.model.rules import Rules
from sdvrp.recourse.evaluator import evaluate
from sdvrp.recourse.no_plan.advice import advice_on_limits, has_limit_on_vehicles
from sdvrp.recourse.no_plan.possible import require_possible
from sdvrp.support.errors import InfeasibleError, SdvrpWarning


def conclude(
    proof: Proof, formulation: str, prove: Callable[[], object], start: Plan | Result | None
) -> ExactResult:
    """Run `prove` from the starting plan, and say what came of it."""
    if start is not None and (broken := proof.offer(start).violations):
        warnings.warn(f"the starting plan is ignored: {broken[0]}", SdvrpWarning, stacklevel=3)
    problem, reason = proof.problem, ""
    try:
        require_possible(problem)
        # Compile the evaluator now: HiGHS's clock, unlike ours, would count that time.
        evaluate(problem, Plan([driven_by(problem, problem.vehicles[-1], [1])]))
        prove()
    except InfeasibleError as error:
        proof.raise_bound(math.inf)
        reason = f"No plan keeps the rules: {error}."
    except Stopped as stop:
        reason = str(stop)
    status = _status(proof)
    if status == "optimal" and proof.tie_is_open:
        reason += " The imbalance is least, but a plan just as even may cost less."
    elif status == "optimal":
        reason = ""
    elif status == "infeasible":
        hint = advice_on_limits(problem) if has_limit_on_vehicles(problem) else ""
        reason = reason or f"No plan keeps the rules{_limits(problem.rules)}. {hint}".strip()
    return ExactResult._extending(
        proof.best or _no_plan(proof),
        status="feasible" if proof.tie_is_open else status,
        bound=proof.bound,
        gap=proof.gap,
        formulation=formulation,
        reason=reason or ("" if status == "optimal" else NUMERICAL_TROUBLE),
        seconds=proof.budget.spent,
        interrupted=proof.budget.interrupt.is_set(),
        solver_settings={"formulation": formulation},
    )


def _status(proof: Proof) -> Literal["optimal", "feasible", "infeasible", "unknown"]:
    if proof.best:
        return "optimal" if proof.gap <= OPTIMAL_GAP else "feasible"
    return "infeasible" if proof.bound == math.inf else "unknown"


def _limits(rules: Rules) -> str:
    names = "min_vehicles", "max_vehicles", "max_imbalance"
    stated = [f"{name} {value:g}" for name in names if (value := getattr(rules, name)) is not None]
    return f" with {' and '.join(stated)}" if stated else ""


def _no_plan(proof: Proof) -> Result:
    empty = evaluate(proof.problem, Plan([]), alpha=proof.alpha)
    return replace(empty, cost=math.inf, objective=math.inf, violations=())
