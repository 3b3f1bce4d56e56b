"""The problems that the compact formulation can take."""

from sdvrp.demand import Tables
from sdvrp.problem import Problem

# The model has about 2n³ binary variables for each type of vehicle: 250,000 at 50 customers.
_MOST_ARCS = 300_000


def compact_objection(problem: Problem, alpha: float) -> str:
    """Why the formulation does not apply, or nothing if it does."""
    rules = problem.rules
    if isinstance(problem.demand, Tables):
        return "demand from a history has no quantile to make the chance constraint linear"
    if rules.no_padding and (alpha < 1 or rules.max_imbalance is not None):
        return "it cannot forbid padding where balance counts"
    arcs = problem.size**3 * min(rules.share_steps, 2) * len(problem.fleet)
    if arcs > _MOST_ARCS:
        return f"it would have {arcs:,} arc variables, and the limit is {_MOST_ARCS:,}"
    return ""
