"""Looks into one valley after another, for a better plan than the search has."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from sdvrp.alns.memory.recombination import Tariff, earnings_in, valley_of
from sdvrp.alns.prospecting.short_routes import short_routes
from sdvrp.alns.prospecting.valleys import BLUR, Look, Site, next_site
from sdvrp.alns.searcher import Searcher
from sdvrp.recourse.gate.mean_load import MeanLoad
from sdvrp.recourse.gate.one_split import OneSplit
from sdvrp.recourse.gate.rules import rules_for
from sdvrp.recourse.limits import least_vehicles, most_vehicles
from sdvrp.support.arrays import Floats, Integers

if TYPE_CHECKING:
    from sdvrp.mip.valley import Valley

_CUSTOMERS, _MOST_STOPS, _MOST_TYPES = range(11, 65), 5, 4
# For a first look. Another at the same valley takes more of each.
_ROUTES, _PAIRS, _STEPS, _SECONDS = 40_000, 12_000, 2e7, 0.5
_REACH = 0.4  # of a route's price
# An LP over single routes that falls short by this part of the objective is weak, as with clusters.
_WEAK = 0.025
_NOISE = 1e-6


class Prospector:
    def __init__(self, searcher: Searcher) -> None:
        problem = searcher.problem
        self._searcher, self._looks, self.has_found = searcher, list[Look](), False
        self._earnings: dict[int, Floats] = {}
        """The latest for each number of routes."""
        self._is_weak = not searcher.is_balancing
        self._suits = (
            searcher.recombines
            and not len(searcher.plans.archive.points)  # a front gains more from many quick plans
            and problem.size in _CUSTOMERS
            and len(problem.vehicles) <= _MOST_TYPES
            and set(rules_for(problem)) <= {OneSplit, MeanLoad}  # the listing knows no others
            and not (problem.rules.no_padding and searcher.is_balancing)
        )

    @property
    def applies(self) -> bool:
        """The routes must be short enough to list."""
        best = self._searcher.best
        return self._suits and best.objective > 0 and not best.breach and self._stops <= _MOST_STOPS

    @property
    def likely_seconds(self) -> float:
        """For a look, before any has been timed."""
        return _SECONDS * 3.0 ** max(self._stops - 4, 0)

    def look(self, is_over: Callable[[], bool]) -> bool:
        """Into the most promising valley, and go on from any better plan. False if none is left."""
        searcher, best = self._searcher, self._searcher.plans.best.totals
        objective, (stiffness, allowance) = searcher.best.objective, valley_of(best, searcher.aim)
        own = Site(int(best.routes), float(best.mean_work), stiffness)
        if not (site := next_site(own, objective, self._counts, self._looks)):
            return False
        valley = self._valley(site, objective + allowance, is_over)
        listed, more = self._list(site, valley, is_over), site.looks
        for plan in valley.plans(listed, self._is_weak, _PAIRS << more, _STEPS * 3**more):
            searcher.start(plan)
            self.has_found = True
        bound = math.inf
        if valley.earnings is not None:
            site, bound = site._replace(routes=valley.counts[0]), valley.bound - allowance
            self._earnings[site.routes] = valley.earnings
            shortfall = min(bound, objective) + allowance - valley.first_bound
            self._is_weak |= shortfall > _WEAK * objective
        self._looks.append(Look(site, bound))
        return True

    def _valley(self, site: Site, price_to_beat: float, is_over: Callable[[], bool]) -> "Valley":
        from sdvrp.mip.valley import Goal, Valley

        searcher = self._searcher
        leeway = BLUR * searcher.best.objective * bool(site.stiffness)
        goal = Goal(
            toll=lambda works: site.stiffness * (works - site.centre) ** 2,
            ceiling=price_to_beat + leeway,
            leeway=leeway,
            sigma_weight=searcher.aim.imbalance_weight,
            most_sigma=searcher.aim.max_imbalance,
            objective=lambda: searcher.best.objective * (1 - _NOISE),
        )
        # A young search often has a route too many.
        fewest = site.routes if self._looks else self._counts[0]
        return Valley(searcher.problem, range(fewest, site.routes + 1), goal, is_over)

    def _list(
        self, site: Site, valley: "Valley", is_over: Callable[[], bool]
    ) -> tuple[Integers, Floats, Floats]:
        """The items, the weighted costs and the works of the routes that the LP would like."""
        searcher, plans = self._searcher, self._searcher.plans
        tariff = Tariff(searcher.aim.cost_weight, site.stiffness, site.centre)
        if (earnings := self._earnings.get(site.routes)) is None:
            earnings = earnings_in(searcher.problem, plans.pool, site.routes, tariff)
        wanted = _ROUTES << max(site.looks, self._is_weak)
        routes = short_routes(
            plans.best.problem, searcher.measure, valley.items, self._stops, wanted
        )
        reach = _REACH * searcher.best.objective / site.routes
        items, found = routes.best(tariff, earnings, reach, is_over)
        return items, tariff.cost_weight * found["cost"], found["work"].copy()

    @property
    def _stops(self) -> int:
        return int(self._searcher.plans.best.routes["stops"].max())

    @property
    def _counts(self) -> range:
        """The best plan's number of routes, and those beside it."""
        problem, routes = self._searcher.problem, int(self._searcher.plans.best.totals.routes)
        fewest = max(routes - 1, least_vehicles(problem), problem.rules.min_vehicles or 1)
        return range(min(fewest, routes), 1 + max(min(routes + 1, most_vehicles(problem)), routes))
