"""The geometry of the page's charts. Positions are percentages, so charts fit any screen."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

from sdvrp.model.fleet import route_cost
from sdvrp.model.result import Result, Simulation, SolveResult

_BINS = 40


class Scale:
    """An axis that holds some values, with round numbers along it."""

    def __init__(
        self, values: Iterable[float], *, upwards: bool = False, pad: float = 0.04
    ) -> None:
        finite = [value for value in values if math.isfinite(value)] or [0]
        low, high = min(finite), max(finite)
        if high - low <= 1e-9 * max(abs(high), 1e-3):
            low, high = low - abs(low) / 20, high + (abs(high) / 20 or 1)
        room = pad * (high - low)
        self.low, self.high, self.upwards = low - room * (low != 0), high + room, upwards

    def __call__(self, value: float) -> float:
        """The distance of a value from the left, or from the top if the axis runs upwards."""
        part = (value - self.low) / (self.high - self.low)
        return round(100 * (1 - part if self.upwards else part), 2)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        values = round_numbers(self.low, self.high, 6)
        decimals = max(-math.floor(math.log10(values[1] - values[0]) + 1e-6), 0)
        inside = (value for value in values if self.low <= value <= self.high)
        return [(self(value), f"{value:z,.{decimals}f}") for value in inside]


def round_numbers(low: float, high: float, most_steps: int) -> list[float]:
    return list(map(float, MaxNLocator(most_steps, steps=[1, 2, 5, 10]).tick_values(low, high)))


def polyline(
    x: Scale, xs: Sequence[float], y: Scale, ys: Sequence[float], steps: bool = False
) -> str:
    """An SVG path through the points. With `steps`, each value holds until the next."""
    (left, top), *rest = [(x(a), y(b)) for a, b in zip(xs, ys, strict=True)]
    return f"M{left} {top}" + "".join(f"H{a}V{b}" if steps else f"L{a} {b}" for a, b in rest)


class Histogram(NamedTuple):
    x: Scale
    y: Scale
    bars: list[tuple[float, float, float]]
    """Each bar's least and greatest cost, and its percentage of the days."""


def histogram(simulation: Simulation) -> Histogram:
    x = Scale([simulation.costs.min(), simulation.costs.max()])
    # The 95th percentile is an edge, so that the dearest days have bars of their own.
    width, edge = (x.high - x.low) / _BINS, simulation.percentile_95
    bins, days = np.unique(np.ceil((simulation.costs - edge) / width - 1e-9), return_counts=True)
    shares = 100 * days / simulation.days
    bars = np.column_stack([edge + (bins - 1) * width, edge + bins * width, shares]).tolist()
    return Histogram(x, Scale([0, 1.2 * shares.max()], upwards=True), bars)


def descending(values: Sequence[float]) -> list[int]:
    """The indices of the values, greatest first."""
    return sorted(range(len(values)), key=lambda index: -values[index])


def planned_costs(result: Result) -> list[float]:
    """Each route's cost on a day with no reload."""
    return [route_cost(route.fixed_cost, route.rate, route.length) for route in result.routes]


def settled_objectives(result: SolveResult) -> list[float]:
    """The objectives after the first steep fall, which would flatten the rest of a chart."""
    settled = [moment for moment in result.history if moment.iteration >= result.iterations // 30]
    return [value for each in settled for value in (each.current_objective, each.best_objective)]


def weight_parts(result: SolveResult, index: int) -> list[float]:
    """At each moment, an operator's part of the weight of all operators of its kind."""
    weights = np.array([moment.weights for moment in result.history])
    rivals = [operator.kind == result.operators[index].kind for operator in result.operators]
    return (weights[:, index] / np.maximum(weights[:, rivals].sum(axis=1), 1e-300)).tolist()
