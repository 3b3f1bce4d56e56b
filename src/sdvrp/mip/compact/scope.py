"""The problems that the compact formulation can take."""

from sdvrp.demand import Tables
from sdvrp.problem import Problem

# The model has about 2n³ arc variables for each type of vehicle: 250,000 at 50 customers.
_MOST_ARCS = 300_000
# Beyond these multiples of `cost_scale`, HiGHS's tolerances could hide a better plan.
_LONGEST_ARC, _LONGEST_ARC_WITH_BALANCE = 1e8, 1e4


def compact_objection(problem: Problem, alpha: float) -> str:
    """Why the formulation does not apply, or nothing if it does."""
    rules = problem.rules
    if isinstance(problem.demand, Tables):
        return "demand from a history has no quantile to make the chance constraint linear"
    if rules.no_padding and balance_counts(problem, alpha):
        return "it cannot forbid padding where balance counts"
    arcs = problem.size**3 * min(rules.share_steps, 2) * len(problem.fleet)
    if arcs > _MOST_ARCS:
        return f"it would have {arcs:,} arc variables, and the limit is {_MOST_ARCS:,}"
    multiple = _LONGEST_ARC_WITH_BALANCE if balance_counts(problem, alpha) else _LONGEST_ARC
    if (longest := problem.distances.max()) > (limit := multiple * cost_scale(problem)):
        return (
            f"a distance of {longest:g} is out of scale with the rest; "
            f"mark a missing road with at most {limit:.3g}"
        )
    return ""


def balance_counts(problem: Problem, alpha: float) -> bool:
    return alpha < 1 or problem.rules.max_imbalance is not None


def cost_scale(problem: Problem) -> float:
    """The shortest way to the farthest customer and back, which no plan can avoid. Never 0."""
    paths = problem.distances
    for via in range(len(paths)):
        paths = paths.clip(max=paths[:, via, None] + paths[via])
    return float((paths[0] + paths[:, 0]).max() or problem.distances.max() or 1)
