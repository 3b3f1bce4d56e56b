"""The runs that make up the paper's study."""

from typing import NamedTuple

from sdvrp.solving.gaps import PRESETS
from sdvrp.study.findings import Protocol
from sdvrp.support.checks import number, whole_number

SMALL_CASES = ("R-25", "RC-25", "C1-25", "C2-25")
LARGE_CASES = ("R-50", "RC-50", "C1-50", "C2-50")
CASES = SMALL_CASES + LARGE_CASES
ALPHAS = tuple(step / 10 for step in range(11))

_FULL = Protocol(
    quick=False,
    seed=1,
    runs=7,
    tuned_iterations=100_000,
    convergence_iterations=5_000,
    exact_seconds=60.0,
)
_QUICK = _FULL._replace(quick=True, tuned_iterations=1_000, exact_seconds=2.0)


class Job(NamedTuple):
    """All that decides the outcome of one run."""

    case: str
    solver: str
    """A preset, or "exact"."""
    seed: int
    alpha: float = 1.0
    splits: bool = True
    iterations: int | None = None
    seconds: float | None = None
    traced: bool = False
    """Keep the course of the search."""


def choose_protocol(quick: bool, seed: int, exact_seconds: float | None) -> Protocol:
    protocol = (_QUICK if quick else _FULL)._replace(seed=whole_number("seed", seed))
    if exact_seconds is None:
        return protocol
    return protocol._replace(exact_seconds=number("exact_seconds", exact_seconds, above=True))


def searches(
    protocol: Protocol, case: str, preset: str, alpha: float = 1.0, *, splits: bool = True
) -> list[Job]:
    """The runs behind one point of Figures 2 to 4, or one cell of Table 1."""
    iterations = protocol.tuned_iterations if preset == "tuned" else None
    seeds = range(protocol.seed, protocol.seed + protocol.runs)
    return [Job(case, preset, seed, alpha, splits, iterations) for seed in seeds]


def traces(protocol: Protocol, case: str, preset: str) -> list[Job]:
    """The runs behind one curve of Figure 5."""
    return [
        job._replace(iterations=protocol.convergence_iterations, traced=True)
        for job in searches(protocol, case, preset)
    ]


def proof(protocol: Protocol, case: str, *, splits: bool) -> Job:
    return Job(case, "exact", protocol.seed, splits=splits, seconds=protocol.exact_seconds)


def all_jobs(protocol: Protocol) -> list[Job]:
    """Each run once. The long ones come first, so that workers finish together."""
    jobs = [proof(protocol, case, splits=splits) for splits in (True, False) for case in CASES]
    for preset in reversed(PRESETS):
        for case in LARGE_CASES:
            jobs += traces(protocol, case, preset)
        for case in CASES:
            jobs += searches(protocol, case, preset, splits=False)
            for alpha in ALPHAS if case in SMALL_CASES else [1.0]:
                jobs += searches(protocol, case, preset, alpha)
    return jobs
