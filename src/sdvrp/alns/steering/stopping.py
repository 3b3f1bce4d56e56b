"""When a search ends."""

import math
from collections.abc import Callable
from threading import Event

from sdvrp.support.checks import number, whole_number
from sdvrp.support.compiled import clock

PAPER_ITERATIONS, PAPER_PATIENCE = 1000, 300


class Budget:
    """Limits on time and iterations, of which the first to run out ends the search."""

    def __init__(self, seconds: float | None, iterations: int | None) -> None:
        self.started = clock()
        self.seconds = math.inf if seconds is None else number("seconds", seconds)
        self.iterations = math.inf if iterations is None else whole_number("iterations", iterations)
        self.patience = math.inf
        """Iterations without a new best."""
        self.reserve: Callable[[], float] = lambda: 0.0
        """The seconds to keep for pricing the answer. Half the time at most is kept."""
        self.interrupt = Event()
        self.called_off = False

    @property
    def is_limited(self) -> bool:
        return min(self.seconds, self.iterations) < math.inf

    @property
    def is_cut_short(self) -> bool:
        return self.called_off or self.interrupt.is_set()

    @property
    def elapsed(self) -> float:
        return clock() - self.started

    @property
    def seconds_left(self) -> float:
        if self.seconds == math.inf:
            return math.inf
        return self.seconds - min(self.reserve(), self.seconds / 2) - self.elapsed

    def iterations_left(self, iteration: int, last_best: int) -> float:
        return min(self.iterations, last_best + self.patience) - iteration

    def spent(self, iteration: int, last_best: int) -> float:
        """The fraction used, which is 1 once the search should end."""
        seconds_left = self.seconds_left
        if self.is_cut_short or min(self.iterations_left(iteration, last_best), seconds_left) <= 0:
            return 1.0
        by_time = 0 if seconds_left == math.inf else 1 / (1 + seconds_left / self.elapsed)
        return max(iteration / self.iterations, by_time)
