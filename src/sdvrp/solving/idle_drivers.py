"""A word for whoever asks for balance and gets it by leaving drivers at home."""

import warnings

from sdvrp.model.result import Result
from sdvrp.recourse.limits import most_vehicles
from sdvrp.support.errors import SdvrpWarning


def warn_of_idle_drivers(result: Result) -> None:
    problem, used = result.problem, len(result.routes)
    if problem.rules.min_vehicles or (result.alpha == 1 and problem.rules.max_imbalance is None):
        return
    is_counted = problem.rules.max_vehicles or all(count for _, count in problem.fleet)
    if 0 < used < min(most_vehicles(problem), problem.size) and (is_counted or used == 1):
        warnings.warn(
            f"balance counts only the {used} vehicle(s) in use, and more are at hand; "
            f"--min-vehicles {used + 1} gives work to another",
            SdvrpWarning,
            stacklevel=3,
        )
