"""The compact model in a user's hands: to inspect, to extend, and to write as a file."""

import io
import math
from dataclasses import replace

from pyomo.repn.plugins.lp_writer import LPWriter

from sdvrp.formats.files import PathLike, require_writable, write_whole
from sdvrp.mip.compact.additions import additions_to
from sdvrp.mip.compact.changes import Original
from sdvrp.mip.compact.constraints import Model
from sdvrp.mip.compact.scope import compact_objection
from sdvrp.mip.compact.search import Search
from sdvrp.mip.compact.solver import first_model
from sdvrp.mip.proof import Budget, Proof
from sdvrp.mip.scale import distance_scale
from sdvrp.mip.ties import prove_with
from sdvrp.mip.verdict import conclude
from sdvrp.model.problem import Problem
from sdvrp.model.result import ExactResult, Progress
from sdvrp.support.checks import number
from sdvrp.support.errors import InputError
from sdvrp.support.interrupts import deferred_interrupt


def compact_model(problem: Problem, *, alpha: float = 1.0) -> Model:
    """The paper's formulation as a Pyomo `ConcreteModel`, with its first cuts.

    Add linear constraints on `x`, `y`, `visits`, `used` or `w`, and pass it to `solve_model`.
    """
    alpha = number("alpha", alpha, 0, 1)
    if objection := compact_objection(problem, alpha):
        raise InputError(f"the compact formulation does not apply: {objection}")
    model = first_model(problem, alpha, distance_scale(problem), lambda: None)
    model.original = Original(model)
    return model


def solve_model(
    model: Model, *, seconds: float | None = None, progress: Progress | None = None
) -> ExactResult:
    """Like `sdvrp.exact`, for a model from `compact_model`. The cuts found stay in the model.

    Raises InputError, with the component's name, at a change that it cannot honour.
    """
    if not hasattr(model, "cuts"):
        raise InputError("the model must come from compact_model")
    with deferred_interrupt() as interrupt, additions_to(model) as additions:
        proof = Proof(model.problem, model.alpha, Budget(seconds, interrupt, progress))

        def prove() -> None:
            prove_with(lambda proof: Search(model, proof, additions).run(), proof)

        result = conclude(proof, "compact", prove, None)
    if result.status == "infeasible" and additions:
        return replace(result, reason=f"{result.reason} That counts what was added to the model.")
    return result


def write_lp(problem: Problem, path: PathLike, *, alpha: float = 1.0) -> None:
    """Write `compact_model` as an LP file, whose first line says if it is only a relaxation."""
    require_writable(path)
    model, text = compact_model(problem, alpha=alpha), io.StringIO()
    # A customer without demand could ride a subtour unseen by the prefixes.
    lacks_cuts = model.balanced or model.cuts.prefixes.open or not problem.demand.means.all()
    if model.horizon < math.inf:
        text.write(
            "\\* A relaxation: it shortens huge roads, so its optimum is a lower bound. *\\\n"
        )
    elif lacks_cuts:
        text.write("\\* A relaxation: it lacks some cuts, so its optimum is a lower bound. *\\\n")
    else:
        text.write("\\* Complete: its optimum is that of the problem. *\\\n")
    LPWriter().write(model, text, symbolic_solver_labels=True)
    write_whole(path, text.getvalue())
