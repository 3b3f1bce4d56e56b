"""Making one run of the study, and keeping it on disk."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import NamedTuple

from sdvrp.alns.plan_search import search
from sdvrp.formats.bundled import bundled_cases
from sdvrp.formats.files import require_writable, write_whole
from sdvrp.formats.reading import read
from sdvrp.model.problem import Problem
from sdvrp.model.result import ExactResult, SolveResult
from sdvrp.solving.head_start import exact_from_search
from sdvrp.study.protocol import Job
from sdvrp.support.errors import InputError

_PACKAGE = Path(__file__).parents[1]
_SOLVER_SOURCES = (
    "model/**/*.py",
    "support/**/*.py",
    "recourse/**/*.py",
    "alns/**/*.py",
    "mip/**/*.py",
    "solving/head_start.py",
)


class Record(NamedTuple):
    """What the study keeps of a run."""

    objective: float
    cost: float
    imbalance: float
    seconds: float
    routes: list[list[tuple[int, float]]]
    course: list[tuple[int, float]]
    """Iterations, each with the best cost so far."""
    status: str
    bound: float | None


@cache
def paper_case(name: str) -> Problem:
    # By its path, since a file of the same name in the working folder would come first.
    return read(bundled_cases()[name])


def make_run(job: Job) -> Record | None:
    """The job's record, or None if Ctrl-C cut it short."""
    problem = paper_case(job.case) if job.splits else paper_case(job.case).with_rules(share_steps=1)
    result: ExactResult | SolveResult
    if job.solver == "exact":
        result = exact_from_search(problem, alpha=job.alpha, seconds=job.seconds, seed=job.seed)
    else:
        result = search(
            problem, alpha=job.alpha, preset=job.solver, iterations=job.iterations, seed=job.seed
        )
    if result.interrupted:
        return None
    moments = result.history if isinstance(result, SolveResult) and job.traced else ()
    return Record(
        objective=result.objective,
        cost=result.cost,
        imbalance=result.imbalance,
        seconds=result.seconds,
        routes=[list(route.visits) for route in result.plan.routes],
        course=[(moment.iteration, moment.best_cost) for moment in moments],
        status=result.status if isinstance(result, ExactResult) else "feasible",
        bound=result.bound if isinstance(result, ExactResult) else None,
    )


class Store:
    """One file for each finished run, found again only by the same job, case and solvers."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder / "runs"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            cause = (error.strerror or "failed").lower()
            raise InputError(f"{folder}: cannot make the study's folder: {cause}") from None
        require_writable(self._folder / "run.json")

    def save(self, job: Job, record: Record) -> None:
        body = record._asdict()
        saved = {"job": job._asdict(), "record": body, "checksum": _digest(job, body)}
        write_whole(self._path(job), json.dumps(saved))

    def load(self, job: Job) -> Record | None:
        """None if the run is not there, or its file is damaged."""
        try:
            saved = json.loads(self._path(job).read_bytes())
            intact = saved["checksum"] == _digest(job, saved["record"])
            return Record(**saved["record"]) if intact else None
        except (OSError, ValueError, LookupError, TypeError):
            return None

    def _path(self, job: Job) -> Path:
        return self._folder / f"{job.case}-{job.solver}-{_digest(job, _sources())}.json"


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]


@cache
def _sources() -> str:
    """A digest of the cases and the solvers' code: a run of another release is another run."""
    files = [file for pattern in _SOLVER_SOURCES for file in sorted(_PACKAGE.glob(pattern))]
    return _digest([file.read_text("utf-8") for file in (*files, *bundled_cases().values())])
