"""Running HiGHS so that what it reports can go into a proof."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import highspy
import numpy as np

from sdvrp.mip.proof import NUMERICAL_TROUBLE, Stopped
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import SdvrpError

Status = highspy.HighsModelStatus

# No model here is unbounded.
_NOTHING_BELOW_CUTOFF = Status.kInfeasible, Status.kUnboundedOrInfeasible, Status.kObjectiveBound
# Presolve takes longer than it saves on these models.
FOR_PROOFS = {"presolve": "off", "mip_feasibility_tolerance": 1e-7}
DROPPED_ENTRY = 1e-9
_SECONDS_BETWEEN_NEWS = 0.05
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 1e-8,
    "mip_abs_gap": 0.0,
    "small_matrix_value": DROPPED_ENTRY,
    # These heuristics, and the analytic centre, run for seconds without asking whether to stop.
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_find_analytic_centre": False,
}


class Refused(Stopped):
    """HiGHS did not do as it was asked, so its model is no longer the one that we mean."""


class Highs:
    """A silent `highspy.Highs` whose methods raise Refused where they would return an error.

    A warning passes. It means a run that met a limit, bounds that cross and so leave no solution,
    or an entry of at most `DROPPED_ENTRY`, which matters only for a variable that can be huge.
    """

    def __init__(self, **options: object) -> None:
        self._highs = highspy.Highs()
        self.set_options(**_OPTIONS | options)

    def set_options(self, **options: object) -> None:
        for name, value in options.items():
            if self._highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
                raise SdvrpError(f"HiGHS {self.version()} refuses the option {name} = {value!r}")

    def __getattr__(self, name: str) -> Any:
        member = getattr(self._highs, name)
        return partial(_checked, member) if callable(member) else member


def _checked(method: Callable[..., Any], *arguments: object) -> Any:
    answer = method(*arguments)
    status = answer[0] if isinstance(answer, tuple) else answer
    if isinstance(status, highspy.HighsStatus) and status == highspy.HighsStatus.kError:
        raise Refused(NUMERICAL_TROUBLE)
    return answer


def add_rows(highs: Highs, lower: Floats, upper: Floats, matrix: Floats | None = None) -> None:
    """Add the rows `lower` ≤ `matrix` @ columns ≤ `upper`, or empty rows."""
    matrix = np.zeros((len(lower), 0)) if matrix is None else matrix
    rows, columns = np.nonzero(matrix)
    starts = np.searchsorted(rows, np.arange(len(lower)))
    highs.addRows(len(lower), lower, upper, len(rows), starts, columns, matrix[rows, columns])


def set_integer(highs: Highs, columns: Any, integer: bool = True) -> None:
    highs.changeColsIntegrality(len(columns), columns, np.full(len(columns), integer, np.uint8))


def suggest_basis(highs: Highs, basis: Any) -> None:
    with suppress(Refused):  # the next run only takes longer
        highs.setBasis(basis)


def solution(highs: Highs) -> Floats | None:
    """The columns' values, if the last run found any that keep the rows."""
    found = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return np.array(highs.getSolution().col_value) if found else None


def run(highs: Highs, meanwhile: Callable[[], object] = lambda: None) -> Any:
    """Solve, and return the status. If `meanwhile` raises, the run is left to itself.

    Each run has a new thread. HiGHS keeps a scheduler for each thread, which refuses any number
    of threads but its first and does not survive a fork, so ours must not be the caller's.
    """

    def solve() -> Any:
        try:
            highs.run()
            return highs.getModelStatus()
        except Refused:
            return Status.kSolveError
        finally:
            highs.clearCallbacks()

    executor = ThreadPoolExecutor(1)
    running = executor.submit(solve)
    executor.shutdown(wait=False)
    while not wait([running], _SECONDS_BETWEEN_NEWS).done:
        meanwhile()
    return running.result()


def run_lp(highs: Highs, *, cutoff: float, check: Callable[[], object]) -> float:
    """The LP's optimum, or `cutoff` if that is lower, or −∞ if HiGHS failed. `check` may raise."""
    highs.set_options(objective_bound=cutoff, time_limit=math.inf)
    with _interrupting(highs.cbSimplexInterrupt):
        status = run(highs, check)
    if status == Status.kOptimal:
        return min(highs.getObjectiveValue(), cutoff)
    return cutoff if status in _NOTHING_BELOW_CUTOFF else -math.inf


def run_mip(
    highs: Highs,
    *,
    cutoff: float = math.inf,
    seconds: float = math.inf,
    meanwhile: Callable[[], object] = lambda: None,
) -> float:
    """Look for solutions below `cutoff`. Returns a lower bound, valid however the run ends."""
    highs.set_options(objective_bound=cutoff, time_limit=max(seconds, 0.0))
    status = run(highs, meanwhile)
    if status in _NOTHING_BELOW_CUTOFF:
        return cutoff
    if status in (Status.kOptimal, Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit):
        return min(highs.getInfo().mip_dual_bound, cutoff)
    return -math.inf


def watch_mip(
    highs: Highs,
    *,
    cutoff: float,
    seconds: float,
    on_bound: Callable[[float], object],
    on_solution: Callable[[Floats], object],
) -> float:
    """`run_mip`, with news. To stop it, raise from `on_bound` and leave `highs` alone."""
    bound, found = -math.inf, deque[Floats]()

    def note_bound(event: Any) -> None:
        nonlocal bound
        bound = min(event.data_out.mip_dual_bound, cutoff)

    def pass_on_solutions() -> None:
        while found:
            on_solution(found.popleft())

    def pass_on_news() -> None:
        pass_on_solutions()
        on_bound(bound)

    highs.cbMipInterrupt.subscribe(note_bound)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: found.append(np.array(event.data_out.mip_solution))
    )
    with _interrupting(highs.cbMipInterrupt):
        proven = run_mip(highs, cutoff=cutoff, seconds=seconds, meanwhile=pass_on_news)
    if (last := solution(highs)) is not None:
        found.append(last)  # one that presolve finds is not announced
    pass_on_solutions()
    return proven


@contextmanager
def _interrupting(callback: Any) -> Iterator[None]:
    """Have a run that outlasts the block stop when HiGHS next asks, which can take seconds."""
    is_wanted = True
    callback.subscribe(lambda event: event.interrupt(not is_wanted))
    try:
        yield
    finally:
        is_wanted = False
