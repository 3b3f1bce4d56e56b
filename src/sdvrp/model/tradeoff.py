"""The trade-off between cost and imbalance: plans of which none beats another on both."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from sdvrp.model.result import Result

# Costs, and imbalances as a part of the routes' measures, that are this close count as equal.
_COST_TIE, _IMBALANCE_TIE = 1e-10, 1e-13


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Front:
    """Non-dominated plans, cheapest first. Iterate over it or index it like a list."""

    plans: tuple[Result, ...]
    seconds: float
    iterations: int = 0
    proven: bool = False
    """The MIP has shown that no point is missing."""
    interrupted: bool = False

    def __len__(self) -> int:
        return len(self.plans)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.plans)

    def __getitem__(self, index: int) -> Result:
        return self.plans[index]

    def __repr__(self) -> str:
        return f"<Front of {len(self.plans)} plan(s)>"

    def __str__(self) -> str:
        from sdvrp.report.terminal.printing import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from sdvrp.report.terminal.printing import as_html

        return as_html(self)

    @property
    def extra_costs(self) -> tuple[float, ...]:
        """Each plan's cost over the cheapest, in percent."""
        cheapest = self.plans[0].cost if self.plans else 0
        return tuple(100 * (plan.cost / cheapest - 1) if cheapest else 0.0 for plan in self.plans)

    @property
    def knee(self) -> int:
        """The index of the plan farthest below the line between the front's two ends.

        It is 0, the cheapest plan, if none lies below that line.
        """
        points = np.array([(plan.cost, plan.imbalance) for plan in self.plans])
        if len(points) < 3:
            return 0
        scaled = (points - points.min(axis=0)) / np.ptp(points, axis=0)
        return int(scaled.sum(axis=1).argmin())


def non_dominated(results: Iterable[Result]) -> tuple[Result, ...]:
    """The results that no other beats, cheapest first, with one for each point."""
    kept: list[Result] = []
    for result in sorted(results, key=lambda result: (result.cost, result.imbalance)):
        work = sum(route.measure for route in result.routes)
        if kept and result.imbalance >= kept[-1].imbalance - _IMBALANCE_TIE * work:
            continue
        if kept and result.cost <= kept[-1].cost + _COST_TIE * abs(result.cost):
            kept.pop()
        kept.append(result)
    return tuple(kept)
