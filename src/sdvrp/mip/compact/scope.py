"""The problems that the compact formulation can take."""

import math

import numpy as np

from sdvrp.mip.compact.vehicles import longest_route
from sdvrp.mip.proof import balance_counts
from sdvrp.mip.rules import other_rules
from sdvrp.mip.scale import distance_scale, trip_costs
from sdvrp.model.limits import has_trips
from sdvrp.model.problem import Problem, has_costs
from sdvrp.recourse.gate.access import Access
from sdvrp.recourse.gate.confidence import Confidence
from sdvrp.recourse.gate.further_loads import FurtherLoads
from sdvrp.recourse.gate.mean_load import MeanLoad
from sdvrp.recourse.gate.most_distance import MostDistance
from sdvrp.recourse.gate.most_stops import MostStops
from sdvrp.recourse.gate.one_split import OneSplit
from sdvrp.support.arrays import Floats

# The first as assumption 7, the next two as (6), and each limit by a constraint of its own.
BUILT_IN = OneSplit, MeanLoad, Confidence, MostStops, FurtherLoads, MostDistance, Access
# The model has about 2n³ arc variables for each type of vehicle: 250,000 at 50 customers.
_MOST_ARCS = 300_000
# In multiples of the scale: the model shortens a road beyond the first, and has none beyond the
# second, where HiGHS's tolerances could hide a better plan.
_LONG_ROAD, _LONGEST_ROAD = 20, 1e4
# How many times dearer a trip may be on one vehicle than on another, or than its driving alone.
_WIDEST_COSTS = 1000


def compact_objection(problem: Problem, alpha: float) -> str:
    """Why the formulation does not apply, or nothing if it does."""
    rules = problem.rules
    if not problem.demand.sums_by_mean:
        return (
            "demand from a history, or with unlike kinds of day, "
            "has no quantile to make the chance constraint linear"
        )
    if problem.day:
        return "it has no clock to keep a working day"
    if len(problem.depots) > 1 or has_trips(problem):
        return "it has one depot, and one trip for each vehicle"
    if others := other_rules(problem, BUILT_IN):
        return f"it has no constraint for {others[0].title()}"
    if rules.balance != "length" and balance_counts(problem, alpha):
        return f"it balances planned lengths only, not {rules.balance!r}"
    if rules.no_padding and balance_counts(problem, alpha):
        return "it cannot forbid padding where balance counts"
    arcs = problem.size**3 * min(rules.share_steps, 2) * len(problem.vehicles)
    if arcs > _MOST_ARCS:
        return f"it would have {arcs:,} arc variables, and the limit is {_MOST_ARCS:,}"
    scale = distance_scale(problem)
    if max(trip_costs(problem)) > _WIDEST_COSTS * scale * least_rate(problem):
        return f"the vehicles' costs lie over {_WIDEST_COSTS:,} times apart"
    if not least_rate(problem) or (has_costs(problem) and len(_long_roads(problem, scale))):
        return "it prices vehicles only where no road is free or out of scale with the rest"
    longest = _long_roads(problem, scale).max(initial=0)
    if min(longest, horizon(problem, alpha, scale)) > _LONGEST_ROAD * scale:
        return (
            f"a distance of {longest:g} is out of scale with the rest; "
            "leave missing roads blank, or give them all the same mark"
        )
    return ""


def least_rate(problem: Problem) -> float:
    return min(vehicle.rate for vehicle in problem.vehicles)


def horizon(problem: Problem, alpha: float, scale: float) -> float:
    """The length to which the model shortens longer roads, or ∞ if it shortens none.

    That raises no plan's cost, so bounds hold. Nor does it raise σ, if those roads are all alike
    and still outweigh what the others can add to the spread of the routes.
    """
    long, length = _long_roads(problem, scale), _LONG_ROAD * scale
    if balance_counts(problem, alpha):
        if len(long) > 1:
            return math.inf
        others = np.where(problem.distances > length, 0, problem.distances)
        length = max(length, longest_route(problem, others) * math.sqrt(problem.size))
    return length if (long > length).any() else math.inf


def _long_roads(problem: Problem, scale: float) -> Floats:
    roads = problem.distances
    return np.unique(roads[(roads > _LONG_ROAD * scale) & (roads < math.inf)])
