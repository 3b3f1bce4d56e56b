"""Shares a budget between the rounds of annealing and the prospector's looks."""

import math

from sdvrp.alns.prospecting.prospector import Prospector
from sdvrp.alns.timekeeper import Timekeeper

_ITERATIONS_FOR_A_LOOK = 40_000


class Turns:
    """The prospector's, up to a fraction of the budget."""

    def __init__(self, keeper: Timekeeper, until: float) -> None:
        self._keeper, self._until, self._prospector = keeper, until, Prospector(keeper.searcher)
        self._since, self._first_iteration = keeper.budget.elapsed, keeper.searcher.iteration
        self._looks, self._seconds = 0, 0.0

    @property
    def replaces_pool(self) -> bool:
        return self._prospector.has_found

    def catch_up(self, *, is_last: bool = False) -> None:
        budget = self._keeper.budget
        while self._prospector.applies and self._is_due(is_last) and not budget.is_cut_short:
            started = budget.elapsed
            if not self._prospector.look(lambda: self._seconds_left <= 0 or budget.is_cut_short):
                return
            self._looks, self._seconds = self._looks + 1, self._seconds + budget.elapsed - started

    @property
    def _seconds_left(self) -> float:
        budget = self._keeper.budget
        return budget.seconds * self._until - budget.elapsed

    def _is_due(self, is_last: bool) -> bool:
        budget, searcher = self._keeper.budget, self._keeper.searcher
        ratio = searcher.settings.prospecting
        if budget.seconds == math.inf:
            earned = (searcher.iteration - self._first_iteration) // _ITERATIONS_FOR_A_LOOK
            return bool(ratio) and searcher.is_balancing and self._looks < earned
        each = self._seconds / self._looks if self._looks else self._prospector.likely_seconds
        rounds = budget.elapsed - self._since - self._seconds
        is_earned = self._seconds < ratio * rounds or (is_last and self.replaces_pool)
        # Where cost alone counts, the rounds and their pool make better use of a short time.
        is_roomy = searcher.is_balancing or self._looks or self._seconds_left > 4 * each
        return bool(is_earned and is_roomy and self._seconds_left > 0.5 * each)
