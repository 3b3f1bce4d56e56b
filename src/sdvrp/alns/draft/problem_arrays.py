"""The problem as arrays. Nothing here changes while the search runs."""

import math
from collections.abc import Collection

import numpy as np

from sdvrp.model.limits import has_trips, limits_of
from sdvrp.model.problem import Problem, depot_of, round_trips
from sdvrp.recourse.curves import Curves, tabulate
from sdvrp.recourse.limits import load_limits, most_vehicles
from sdvrp.recourse.portions import Portion
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline
from sdvrp.support.compiled.records import Records, records

_NEIGHBOURS = 64
STAND_INS = 4
# A road of so many typical trips, such as 1e9 to mark it closed, would swamp the running sums.
_HUGE, _FEW_CUSTOMERS = 100, 12


class VehicleType:
    capacity: int
    available: int
    fixed_cost: float
    rate: float
    depot: int
    trips: int
    room: float
    """The greatest mean load, for guesses. What a vehicle may carry is for the gate to say."""


class ProblemArrays(Bundle):
    customers: int
    movable: Integers
    """The customers who are not on a route that is kept as it is."""
    twin: int
    """How far a customer's second entry lies after its first."""
    stand_ins: int
    """How many slots stand for a further trip of some vehicle."""
    share_steps: int
    min_vehicles: int
    max_vehicles: int
    no_padding: bool
    vehicles: Records[VehicleType]
    portions: Records[Portion]
    """By customer and steps of the share."""
    curves: Curves
    """G and H for each type of vehicle."""
    roads: Floats
    """The problem's own distances."""
    distances: Floats
    """The same, with `no_road` for each missing road, so that sums stay finite."""
    no_road: float
    """It outweighs any route, and is infinite if no road is missing."""
    inbound: Floats
    """The transpose of `distances`, so that both directions read along a row."""
    is_symmetric: bool
    neighbours: Integers
    """For each customer, itself and then its nearest customers, of those who are movable."""
    spacing: float
    """A typical distance between neighbouring customers."""
    rate: float
    """What a unit of distance typically costs, with a little for the fixed costs."""
    needs_recounts: bool
    """Running sums would lose the small figures, so each candidate is added up afresh."""

    @inline
    def load_of(self, customer: int) -> float:
        return self.portions[customer, self.share_steps].load

    @inline
    def round_trip(self, depot: int, customer: int) -> float:
        return self.inbound[depot, customer] + self.distances[depot, customer]

    @inline
    def detour(self, leg_in: float, leg_out: float, direct: float) -> float:
        """What two legs add in place of one. It is infinite if either has no road."""
        return leg_in + leg_out - direct if max(leg_in, leg_out) < self.no_road else math.inf


def arrays_of(
    problem: Problem, portions: Records[Portion], kept: Collection[int] = ()
) -> ProblemArrays:
    distances, longest, no_road = _with_stand_ins(problem.distances)
    typical, is_symmetric = (
        float(np.median(round_trips(problem, distances))),
        _is_symmetric(distances),
    )
    inbound = distances if is_symmetric else np.ascontiguousarray(distances.T)
    inbound.flags.writeable = False
    movable = np.setdiff1d(problem.customers, list(kept)).astype(np.int64)
    neighbours = _neighbours(distances, inbound, movable)
    return ProblemArrays(
        customers=problem.size,
        movable=movable,
        twin=len(distances) - 1,
        stand_ins=STAND_INS * has_trips(problem),
        share_steps=problem.rules.share_steps,
        min_vehicles=problem.rules.min_vehicles or 0,
        max_vehicles=most_vehicles(problem),
        no_padding=problem.rules.no_padding,
        vehicles=_vehicles(problem),
        portions=portions,
        curves=curves_of(problem),
        roads=problem.distances,
        distances=distances,
        no_road=no_road,
        inbound=inbound,
        is_symmetric=is_symmetric,
        neighbours=neighbours,
        spacing=_spacing(distances[movable[:, None], neighbours[movable, 1:6]], typical),
        rate=_typical_rate(problem),
        needs_recounts=longest > _HUGE * typical or problem.size <= _FEW_CUSTOMERS,
    )


def curves_of(problem: Problem) -> Curves:
    # The paper's construction prices a customer on a route before it asks whether it fits.
    loads = np.minimum(np.add(load_limits(problem), problem.means.max()), problem.means.sum())
    capacities = [vehicle.capacity for vehicle in problem.vehicles]
    return tabulate(
        problem.demand, problem.rules.recourse, list(zip(capacities, loads.tolist(), strict=True))
    )


def longest_trip(problem: Problem) -> float:
    """To the farthest customer and back: the scale of every road that is worth driving."""
    return float(round_trips(problem, problem.distances).max()) or 1.0


def _vehicles(problem: Problem) -> Records[VehicleType]:
    types = records(VehicleType, len(problem.vehicles))
    for name in ("capacity", "fixed_cost", "rate"):
        types[name] = [getattr(vehicle, name) for vehicle in problem.vehicles]
    types["available"] = [vehicle.count or 2 * problem.size for vehicle in problem.vehicles]
    types["depot"] = [depot_of(problem, vehicle) for vehicle in problem.vehicles]
    types["trips"] = [limits_of(problem, vehicle).trips for vehicle in problem.vehicles]
    types["room"] = load_limits(problem)
    return types


def _typical_rate(problem: Problem) -> float:
    trip = longest_trip(problem)
    rates = [vehicle.rate + vehicle.fixed_cost / trip / 10 for vehicle in problem.vehicles]
    return float(np.mean(rates)) or 1.0


def _with_stand_ins(roads: Floats) -> tuple[Floats, float, float]:
    """The distances, the longest road, and a missing one's stand-in, which outweighs any route."""
    if (longest := float(roads.max())) < np.inf:
        return roads, longest, np.inf
    longest = float(roads.max(where=roads < np.inf, initial=0))
    no_road = 2 * len(roads) * longest or 1.0
    distances = np.minimum(roads, no_road)
    distances.flags.writeable = False
    return distances, longest, no_road


def _is_symmetric(matrix: Floats, block: int = 256) -> bool:
    # Block by block, since reading a large matrix down its columns is slow.
    corners = range(0, len(matrix), block)
    return all(
        np.array_equal(matrix[i : i + block, j : j + block], matrix[j : j + block, i : i + block].T)
        for i in corners
        for j in corners
        if i <= j
    )


def _neighbours(distances: Floats, inbound: Floats, movable: Integers) -> Integers:
    count, nodes = min(_NEIGHBOURS, len(movable)), len(distances)
    neighbours, shunned = np.zeros((nodes, count), dtype=np.int64), np.full(nodes, np.inf)
    shunned[movable] = 0
    for customer in range(1, nodes):
        there_and_back = distances[customer, 1:] + inbound[customer, 1:]
        there_and_back[customer - 1] = -1
        there_and_back += shunned[1:]
        nearest = np.sort(np.argpartition(there_and_back, count - 1)[:count])
        neighbours[customer] = 1 + nearest[np.argsort(there_and_back[nearest], kind="stable")]
    return neighbours


def _spacing(nearest: Floats, typical_trip: float) -> float:
    nearest = nearest[nearest <= 4 * typical_trip]
    return float(max(nearest.mean() if nearest.size else 0, typical_trip / 200) or 1)
