"""A word for whoever gets little more than the first plan, because time ran out."""

import warnings

from sdvrp.model.result import SolveResult
from sdvrp.report.wording import count
from sdvrp.support.errors import SdvrpWarning

_NEAR_CERTAINTY = 0.998


def warn_of_few_iterations(result: SolveResult) -> None:
    """Fewer than one for each customer cannot even have looked at them all."""
    problem, settings = result.problem, result.solver_settings
    ran_out_of_time = settings["seconds"] and result.iterations != settings["iterations"]
    is_short = result.iterations < problem.size and settings["preset"] != "paper"
    if not (ran_out_of_time and is_short) or result.interrupted:
        return
    remedies = ["more --seconds"]
    if problem.day and problem.day.punctuality > _NEAR_CERTAINTY and not problem.demand.is_certain:
        remedies.append(f"a --punctuality of {_NEAR_CERTAINTY} or less")
    if problem.rules.no_padding:
        remedies.append("--padding")
    if not problem.demand.sums_by_mean and problem.capacity > 1000:
        remedies.append("a larger --unit")
    warnings.warn(
        f"the search had time for {count(result.iterations, 'iteration')}, so this plan is little "
        f"better than its first; give {', or '.join(remedies)}",
        SdvrpWarning,
        stacklevel=3,
    )
