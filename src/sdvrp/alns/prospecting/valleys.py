"""Which valley to look into next. Good plans lie in one for each number of routes and mean work."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

# All these are parts of the objective.
BLUR = 0.002
"""A plan that lies halfway between two centres is priced so much too high."""
_HOPELESS = 0.02
# A guess is raised for each step from the best plan's centre, and for each earlier look. Insertion
# opens a route more easily than it does without one, so it seldom has too few.
_FOR_A_STEP, _FOR_A_LOOK, _FOR_MORE_ROUTES = 0.001, 0.005, {-1: 0.0005, 0: 0.0, 1: 0.004}
# Bounds fall only slowly towards the best centre, and unevenly. So a few looks go far, and beyond
# the nearest centres a further step counts for nothing.
_STEPS, _STEPS_THAT_COUNT = (0, 1, 2, 3, 7, 14), 1.5
_MOST_LOOKS = 3


class Site(NamedTuple):
    routes: int
    centre: float
    stiffness: float
    """The price of a route's squared distance from the centre; 0 where balance does not count."""
    looks: int = 0
    """How many it has had."""


class Look(NamedTuple):
    site: Site
    bound: float
    """The LP's, on the objective there."""


def next_site(best: Site, objective: float, counts: range, looks: Sequence[Look]) -> Site | None:
    """The best plan's own, and then the one whose bound, guessed from those around it, is least."""
    step = 2 * math.sqrt(BLUR * objective / (best.stiffness * best.routes or math.inf))
    looks = [each for each in looks if each.site.stiffness >= best.stiffness / 2]

    def steps_to(site: Site, centre: float) -> float:
        return abs(site.centre - centre) / step if step else 0.0

    def site_at(routes: int, centre: float) -> Site:
        near = [x for x, _ in looks if x.routes == routes and steps_to(x, centre) < 0.55]
        return Site(routes, centre, best.stiffness, len(near))

    def guess(site: Site) -> float:
        known = [each for each in looks if each.site.routes == site.routes] or looks
        gaps = [min(each.bound / objective - 1, _HOPELESS) for each in known]
        weights = [(0.3 + steps_to(each.site, site.centre)) ** -3 for each in known]
        extra = _FOR_A_STEP * min(steps_to(site, best.centre), _STEPS_THAT_COUNT)
        extra += _FOR_A_LOOK * site.looks + _FOR_MORE_ROUTES[site.routes - best.routes]
        return float(np.average(gaps, weights=weights)) + extra

    if not (own := site_at(best.routes, best.centre)).looks:
        return own
    centres = np.unique(best.centre + step * np.outer(_STEPS, (-1, 1))).tolist()
    sites = [site_at(routes, centre) for routes in counts for centre in centres]
    hopeful = [x for x in sites if x.looks < _MOST_LOOKS and guess(x) < _HOPELESS]
    return min(hopeful, key=guess, default=None)
