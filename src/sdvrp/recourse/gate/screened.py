"""A rule about a chance, whose exact check takes too long to make for every place.

A sample of days settles each route that is clearly on one side. One on the borderline is checked
exactly when the rule's account can pay for it, and until then it is barred. Every look at a route
earns a little, so exact checks take a steady small part of the time, and no route waits for ever.
"""

from collections.abc import Iterator
from typing import Any

from sdvrp.model.problem import Problem
from sdvrp.recourse.estimates.effort import TINY, judged_exactly_up_to
from sdvrp.recourse.estimates.ledger import Ledger, ledger_for
from sdvrp.recourse.estimates.sample import Sample, sample_of
from sdvrp.recourse.gate.rule import RouteView, Rule
from sdvrp.recourse.portions import Portions
from sdvrp.support.compiled import inline

_INCOME = 600  # products of chances, for each look
BROKEN, KEPT, UNSURE = range(3)


class Screened(Rule):
    ledger: Ledger
    sample: Sample
    exact_up_to: float
    """Routes whose stops times their load is at most this are checked exactly in any case."""

    @staticmethod
    def screen(problem: Problem, portions: Portions, risk: float) -> dict[str, Any]:
        """The fields above."""
        sample = sample_of(problem, portions, risk)
        return {
            "ledger": ledger_for(risk, len(sample.luck), is_thrifty=problem.size > 2 * TINY),
            "sample": sample,
            "exact_up_to": judged_exactly_up_to(problem, portions.by_kind),
        }

    def ledgers(self) -> Iterator[Ledger]:
        yield self.ledger

    @inline
    def go_through(self, route: RouteView, first: int, end: int) -> None:
        """Note what happens on these days of the sample."""
        raise NotImplementedError

    @inline
    def holds(self, route: RouteView, days: int, most_bad: int, is_generous: bool) -> bool:
        """Whether at most so many of the first days go wrong. `is_generous` settles any doubt."""
        raise NotImplementedError

    @inline
    def check(self, route: RouteView) -> tuple[bool, float]:
        """Whether the route keeps the rule, and about how many products it took to tell."""
        raise NotImplementedError

    @inline
    def judge(self, route: RouteView, key: int) -> bool:
        account, cargo = self.ledger.account, route.cargo()
        known = self.ledger.known[key % len(self.ledger.known)]
        account.credit += _INCOME
        if known.key == key:
            return known.value == KEPT
        if cargo.stops * cargo.load > self.exact_up_to:
            guess = self.ledger.guessed[key % len(self.ledger.guessed)]
            if guess.key != key:
                guess.key, guess.value = key, self._guess(route)
            verdict = guess.value
            # To bar a visit from a route of its own could leave no place for it at all.
            if verdict == KEPT or (verdict == BROKEN and cargo.stops > 1):
                return verdict == KEPT
            if account.is_thrifty and account.credit < 0 and cargo.stops > 1:
                return False
        is_kept, products = self.check(route)
        known.key, known.value, account.credit = key, is_kept, account.credit - products
        return is_kept

    @inline
    def _guess(self, route: RouteView) -> int:
        """Look at ever more days, until they settle it or are unlikely to."""
        first = 0
        for index in range(len(self.ledger.looks)):
            look = self.ledger.looks[index]
            self.go_through(route, first, look.days)
            if not self.holds(route, look.days, look.hopeful, True):
                return UNSURE if self.holds(route, look.days, look.possibly_kept, True) else BROKEN
            if self.holds(route, look.days, look.clearly_kept, False):
                return KEPT
            first = look.days
        return UNSURE
