"""What `reproduce` returns: the figures of the paper's study, and what they say of its claims."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from sdvrp.model.problem import Problem
from sdvrp.model.result import Result
from sdvrp.support.arrays import Floats


class Protocol(NamedTuple):
    """The settings of a study."""

    quick: bool
    seed: int
    """The first of `runs` consecutive seeds."""
    runs: int
    tuned_iterations: int
    """The length of a run of `tuned`. One of `paper` ends by the paper's rule."""
    convergence_iterations: int
    exact_seconds: float


class Sweep(NamedTuple):
    """One case under one preset. For each α, means with the largest and smallest run dropped."""

    alphas: Floats
    costs: Floats
    imbalances: Floats
    route_length: float
    """The mean length of a route in the best plan at α = 1."""


class Crossings(NamedTuple):
    """The best plan at one α, and how many of its routes serve more than one cluster."""

    result: Result
    routes: int


class Costs(NamedTuple):
    """One case at α = 1, with or without splits."""

    means: Mapping[str, float]
    """For each preset, the mean with the largest and smallest run dropped."""
    status: str
    exact_cost: float
    """That of the MIP's best plan."""
    bound: float


class Course(NamedTuple):
    """The best cost so far as the runs of one case go on: one row of `costs` for each run."""

    iterations: Floats
    costs: Floats


class Verdict(NamedTuple):
    holds: bool
    measured: str


class Claim(NamedTuple):
    source: str
    statement: str
    test: str
    verdicts: Mapping[str, Verdict]
    """For each preset."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Study:
    protocol: Protocol
    maps: Mapping[str, Problem]
    """Figure 1, by case."""
    sweeps: Mapping[tuple[str, str], Sweep]
    """Figures 2 and 3, by case and preset."""
    crossings: Mapping[tuple[str, float], Crossings]
    """Figure 4, by preset and α."""
    costs: Mapping[tuple[str, bool], Costs]
    """Table 1, by case and whether splits are allowed."""
    courses: Mapping[tuple[str, str], Course]
    """Figure 5, by case and preset."""
    claims: tuple[Claim, ...] = ()

    def savings(self, preset: str) -> dict[str, float]:
        """For each case, the share of its cost that splitting saves."""
        return {
            case: 1 - costs.means[preset] / self.costs[case, False].means[preset]
            for (case, splits), costs in self.costs.items()
            if splits
        }

    def __repr__(self) -> str:
        return f"<Study: {len(self.claims)} claims, {self.protocol.runs} runs for each figure>"
