"""From a problem to the arrays that the kernels work on."""

from typing import cast, get_args

import numpy as np

from sdvrp.alns.draft.convolution import KEY_RANGE, history_tables
from sdvrp.alns.draft.day.setup import schedule
from sdvrp.alns.draft.state import (
    UNUSED,
    Counts,
    Draft,
    Extras,
    Facts,
    Gap,
    Offer,
    Portion,
    Route,
    Schedule,
    State,
    Totals,
    Valley,
    Vehicle,
    Visit,
    Waiting,
)
from sdvrp.alns.presets import Settings
from sdvrp.model import plan as plain
from sdvrp.model.demand import Tables
from sdvrp.model.problem import Problem, has_costs
from sdvrp.model.rules import Measure, RecourseRule
from sdvrp.recourse.curves import tabulate
from sdvrp.recourse.limits import greatest_overflow, load_limit, most_vehicles
from sdvrp.recourse.pricing import no_demand_probabilities
from sdvrp.recourse.tails import overflow_level
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled.records import Records, record, records

# An insertion looks beside the first few of a customer's neighbours whose routes have room.
_NEIGHBOURS, _NEARBY_VISITS = 64, 8
# Moving to a new region of a larger matrix is slow, so the search stays five times as long.
_CACHE_BYTES = 4_000_000
_FEW_TYPES = 4
# A road of so many typical trips, such as 1e9 to mark it closed, would swamp the running sums.
_HUGE, _FEW_CUSTOMERS = 100, 12


def empty_state(problem: Problem, settings: Settings, rng: np.random.Generator) -> State:
    """A state in which every customer waits to be inserted."""
    rules, plan = problem.rules, empty_draft(problem)
    distances, longest, no_road = _with_stand_ins(problem.distances)
    typical = float(np.median(distances[0, 1:] + distances[1:, 0]))
    symmetric = _is_symmetric(distances)
    inbound = distances if symmetric else np.ascontiguousarray(distances.T)
    inbound.flags.writeable = False
    neighbours = _neighbours(distances, inbound)
    counted = [rules.recourse]
    if rules.balance == "driven":
        counted.append("classical" if rules.recourse == "classical" else "all-failures")
    vehicles, curves = _vehicles(problem, counted)
    portions, types = _portions(problem), len(problem.vehicles)
    histories = history_tables(problem, portions, counted)
    facts = record(
        Facts,
        customers=problem.size,
        share_steps=rules.share_steps,
        min_vehicles=rules.min_vehicles or 0,
        max_vehicles=most_vehicles(problem),
        greatest_overflow=greatest_overflow(problem),
        spare_slots=2 * types,
        types=types,
        symmetric=symmetric,
        histories=isinstance(problem.demand, Tables),
        measure=get_args(Measure).index(rules.balance),
        unit=problem.unit,
        work_per_distance=rules.balance in ("length", "driven"),
        no_padding=rules.no_padding,
        spacing=_spacing(distances, neighbours, typical),
        rate=_typical_rate(problem),
        no_road=no_road,
        recounts=longest > _HUGE * typical or problem.size <= _FEW_CUSTOMERS,
        both_ways=settings.both_ways,
        locality=settings.locality ** (0.2 if distances.nbytes > _CACHE_BYTES else 1),
        short_route=settings.short_route,
        valley_prices=settings.valley_prices,
    )
    waiting = records(Waiting, problem.size)
    waiting["customer"] = problem.customers
    return State(
        roads=problem.distances,
        distances=distances,
        inbound=inbound,
        neighbours=neighbours,
        portions=portions,
        vehicles=vehicles,
        curves=curves,
        histories=histories,
        facts=facts,
        plan=plan,
        waiting=waiting,
        nearby=np.zeros(_NEARBY_VISITS * (3 if problem.day else 1), dtype=np.int64),
        options=np.zeros(len(plan.routes), dtype=np.int64),
        floors=np.zeros(len(plan.routes)),
        offers=records(Offer, len(plan.routes), rules.share_steps + 1),
        counts=record(
            Counts, waiting=problem.size, focus=1, random_bits=int(rng.integers(1, 2**63))
        ),
        valley=record(Valley),
        extras=cast(
            Extras, Extras(records(Gap, problem.size + 1)) if has_extras(problem) else None
        ),
        day=cast(Schedule, problem.day and schedule(problem, plan, portions, vehicles, histories)),
    )


def has_extras(problem: Problem) -> bool:
    """Whether the search needs more than the paper's problem does, and so other kernels."""
    is_varied = has_costs(problem) or len(problem.vehicles) > _FEW_TYPES
    return is_varied or problem.rules.balance != "length" or problem.day is not None


def empty_draft(problem: Problem) -> Draft:
    types, nodes = len(problem.vehicles), np.array([0, *problem.customers, *problem.customers])
    visits = records(Visit, len(nodes))
    visits["customer"], visits["slot"] = nodes, UNUSED
    visits["to_depot"] = problem.distances[nodes, 0]
    visits["from_depot"] = problem.distances[0, nodes]
    routes = records(Route, 2 * types + len(nodes))
    routes["vehicle"] = np.arange(len(routes)) % types
    changed, in_use = np.zeros(len(routes), dtype=np.int64), np.zeros(types, dtype=np.int64)
    return Draft(visits, routes, record(Totals), changed, in_use)


def longest_trip(problem: Problem) -> float:
    """To the farthest customer and back: the scale of every road that is worth driving."""
    return float((problem.distances[0] + problem.distances[:, 0]).max()) or 1.0


def _typical_rate(problem: Problem) -> float:
    trip = longest_trip(problem)
    return (
        float(np.mean([each.rate + each.fixed_cost / trip / 10 for each in problem.vehicles]))
        or 1.0
    )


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


def _neighbours(distances: Floats, inbound: Floats) -> Integers:
    count = min(_NEIGHBOURS, len(distances) - 1)
    neighbours = np.zeros((len(distances), count), dtype=np.int64)
    for customer in range(1, len(distances)):
        there_and_back = distances[customer, 1:] + inbound[customer, 1:]
        there_and_back[customer - 1] = -1
        nearest = np.sort(np.argpartition(there_and_back, count - 1)[:count])
        neighbours[customer] = 1 + nearest[np.argsort(there_and_back[nearest], kind="stable")]
    return neighbours


def _spacing(distances: Floats, neighbours: Integers, typical_trip: float) -> float:
    nearest = np.take_along_axis(distances[1:], neighbours[1:, 1:6], axis=1)
    nearest = nearest[nearest <= 4 * typical_trip]
    return float(max(nearest.mean() if nearest.size else 0, typical_trip / 200) or 1)


def _vehicles(problem: Problem, rules: list[RecourseRule]) -> tuple[Records[Vehicle], Floats]:
    """A row for each type under each of these rules, and the table of their curves."""
    limits = {capacity: load_limit(problem, capacity) for capacity, _ in problem.fleet}
    # The paper's construction prices a customer on a route before it asks whether it fits.
    total, largest = problem.means.sum(), problem.means.max()
    greatest = {capacity: min(limit + largest, total) for capacity, limit in limits.items()}
    rows, tables = [], list[Floats]()
    for rule in rules:
        curves, table = tabulate(problem.with_rules(recourse=rule), greatest)
        for each in problem.vehicles:
            first_row, *curve = curves[list(limits).index(each.capacity)]
            kind = each.capacity, each.count or 2 * problem.size, each.fixed_cost, each.rate
            limit = limits[each.capacity], overflow_level(each.capacity)
            rows.append((*kind, *limit, first_row + sum(map(len, tables)), *curve))
        tables.append(table)
    vehicles = records(Vehicle, len(rows))
    vehicles[:] = rows
    return vehicles, np.concatenate(tables)


def _portions(problem: Problem) -> Records[Portion]:
    all_steps = problem.rules.share_steps
    shares = np.arange(all_steps + 1) / all_steps
    portions = records(Portion, problem.size + 1, all_steps + 1)
    portions["load"] = np.outer(problem.means, shares)
    for steps in range(1, all_steps + 1):
        visits = [plain.Visit(customer, steps / all_steps) for customer in problem.customers]
        portions["no_demand"][1:, steps] = no_demand_probabilities(problem, visits)
    keys = np.random.default_rng(0).integers(KEY_RANGE, size=(problem.size, all_steps + 1))
    portions["key"][1:] = keys
    return portions
