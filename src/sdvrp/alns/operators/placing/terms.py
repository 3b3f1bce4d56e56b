"""What an insertion is told, and the terms on which it places a customer."""

from typing import NamedTuple

from sdvrp.alns.draft import Dice
from sdvrp.alns.draft.links import Route, Totals
from sdvrp.alns.draft.score import Aim, is_balancing
from sdvrp.alns.operators.placing.balance_prices import NO_VALLEY, Valley, balance_price
from sdvrp.support.compiled import Bundle, inline


class Tactics(Bundle):
    """Those of a preset's `Settings` that the kernels read."""

    both_ways: bool
    short_route: int
    valley_prices: float


class Brief(NamedTuple):
    """What the loop tells an insertion."""

    aim: Aim
    tactics: Tactics
    rng: Dice


class Terms(NamedTuple):
    aim: Aim
    valley: Valley
    noise: float
    """Up to so much is added to each price at random, by `rng`."""
    rng: Dice
    both_ways: bool
    """A route may be turned round."""
    short_route: int
    """A route with more stops is priced only if its floor leaves it a chance, and then briefly."""
    is_lenient: bool
    """The order of a route is not put to the gate, so `finish` may find it barred."""
    upgrade_limit: float
    """The load up to which a full route may take a larger vehicle; 0 if it may not."""
    defers: bool
    """Only the gate's quick signs are heeded. The caller asks it about the places that win."""

    @inline
    def price(self, totals: Totals, route: Route, added_cost: float, new_work: float) -> float:
        """What a change to one route adds to the objective."""
        price = self.aim.cost_weight * added_cost
        if is_balancing(self.aim):
            price += balance_price(totals, route, new_work, self.aim, self.valley)
        if self.noise:  # a new route gets the most, or noise would open far too many
            price += self.noise * (self.rng.uniform() if route.stops else 1.0)
        return price

    @inline
    def quiet(self) -> "Terms":
        """The same, without noise."""
        return Terms(self.aim, self.valley, 0.0, self.rng, *self[4:])

    @inline
    def deferring(self, defers: bool) -> "Terms":
        return Terms(*self[:-1], defers)


@inline
def plain_terms(aim: Aim, rng: Dice, is_lenient: bool = False) -> Terms:
    """Every route is priced, as it is driven now, by the aim alone."""
    return Terms(aim, NO_VALLEY, 0.0, rng, False, 0, is_lenient, 0.0, False)
