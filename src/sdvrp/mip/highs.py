"""Running HiGHS so that what it reports can go into a proof."""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from sdvrp.checks import Floats

Highs = Any
Status = highspy.HighsModelStatus

# No model here is unbounded.
_NOTHING_BELOW_CUTOFF = Status.kInfeasible, Status.kUnboundedOrInfeasible, Status.kObjectiveBound
_OPTIONS = {
    "output_flag": False,
    "mip_rel_gap": 1e-8,
    "mip_abs_gap": 0.0,
    # These heuristics, and the analytic centre, run for seconds without asking whether to stop.
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_find_analytic_centre": False,
}


def new_highs(**options: object) -> Highs:
    """A silent solver. An option that this release of HiGHS lacks has no effect."""
    highs = highspy.Highs()
    for name, value in (_OPTIONS | options).items():
        highs.setOptionValue(name, value)
    return highs


def add_rows(highs: Highs, lower: Floats, upper: Floats, matrix: Floats | None = None) -> None:
    """Add the rows `lower` ≤ `matrix` @ columns ≤ `upper`, or empty rows."""
    matrix = np.zeros((len(lower), 0)) if matrix is None else matrix
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(lower)))
    highs.addRows(len(lower), lower, upper, len(rows), starts, columns, matrix[rows, columns])


def set_integer(highs: Highs, columns: Any, integer: bool = True) -> None:
    highs.changeColsIntegrality(len(columns), columns, np.full(len(columns), integer, np.uint8))


def solution(highs: Highs) -> Floats | None:
    """The columns' values, if the last run found any that keep the rows."""
    found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return np.array(highs.getSolution().col_value) if found else None


def run_lp(highs: Highs, *, cutoff: float, should_stop: Callable[[], bool]) -> float:
    """The LP's optimum, or `cutoff` if that is lower, or −∞ if the run was cut short."""
    highs.setOptionValue("objective_bound", cutoff)
    highs.setOptionValue("time_limit", math.inf)
    highs.cbSimplexInterrupt.subscribe(lambda event: event.interrupt(should_stop()))
    status = _run(highs)
    if status == Status.kOptimal:
        return min(highs.getObjectiveValue(), cutoff)
    return cutoff if status in _NOTHING_BELOW_CUTOFF else -math.inf


def run_mip(
    highs: Highs,
    *,
    cutoff: float = math.inf,
    seconds: float = math.inf,
    should_stop: Callable[[float], bool] = lambda bound: False,
    on_solution: Callable[[Floats], object] = lambda values: None,
) -> float:
    """Look for solutions below `cutoff`, and return a lower bound on the optimum.

    The bound is valid however the run ends. `should_stop` sees it rise.
    """

    def poll(event: Any) -> None:
        event.interrupt(should_stop(min(event.data_out.mip_dual_bound, cutoff)))

    def found(event: Any) -> None:
        on_solution(np.array(event.data_out.mip_solution))

    highs.setOptionValue("objective_bound", cutoff)
    highs.setOptionValue("time_limit", max(seconds, 0.0))
    highs.cbMipInterrupt.subscribe(poll)
    highs.cbMipImprovingSolution.subscribe(found)
    status = _run(highs)
    if status in _NOTHING_BELOW_CUTOFF:
        return cutoff
    if status in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit):
        return min(highs.getInfo().mip_dual_bound, cutoff)
    return -math.inf


def _run(highs: Highs) -> Any:
    try:
        highs.run()
    finally:
        highs.clearCallbacks()
    return highs.getModelStatus()
