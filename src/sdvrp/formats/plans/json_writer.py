"""Results as JSON documents, in real quantities. Later releases may add keys, never drop any."""

import hashlib
import json
import math
from collections import Counter
from dataclasses import asdict, fields
from typing import Any

from sdvrp.formats.options.values import levels_and_chances
from sdvrp.formats.units import real_capacity
from sdvrp.model.changes import Changes
from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import limits_of
from sdvrp.model.problem import Problem, depot_of, vehicle_of
from sdvrp.model.result import (
    ExactResult,
    PricedRoute,
    PricedVisit,
    Replay,
    Result,
    SimulatedRoute,
    Simulation,
    SolveResult,
)
from sdvrp.model.tradeoff import Front
from sdvrp.model.travel import travel_settings

FORMAT = 1
Document = dict[str, Any]

_TOTALS = ("cost", "travel", "recourse", "all_failures_cost", "imbalance", "objective", "padding")
_PARTS_OF_THE_COST = ("fixed_cost", "driving_cost", "reload_cost")
_OF_A_TIMETABLE = ("start", "duration", "on_time", "deadline", "return_spread")
_PARTS_OF_A_DURATION = ("driving", "waiting", "service", "reloading")
_OF_A_SEARCH = ("iterations", "seconds", "interrupted")
_OF_A_PROOF = ("status", "bound", "gap", "formulation", "reason", "seconds", "interrupted")


def to_json(document: Document) -> str:
    """Strict JSON: what is not finite becomes null."""
    return json.dumps(_plain(document), indent=2, allow_nan=False, default=str) + "\n"


def document(outcome: Result | Front | Simulation) -> Document:
    if isinstance(outcome, Front):
        return _front(outcome)
    if isinstance(outcome, Simulation):
        return {"format": FORMAT, **_simulation(outcome)}
    return _result(outcome)


def fingerprint(problem: Problem) -> str:
    """A digest of the customers and their places, which outlives a new file name or demand."""
    places = problem.distances[0] if problem.coordinates is None else problem.coordinates
    nodes = sorted(zip(problem.ids, (places + 0.0).round(6).tolist(), strict=True))
    return hashlib.sha256(json.dumps(nodes).encode()).hexdigest()[:16]


def day_kinds(problem: Problem) -> list[tuple[float, float]]:
    """The chance and the level of each kind. Stated levels need not average 1, as others do."""
    law, stated = problem.demand, problem.read_options.get("day_levels")
    levels = [level for level, _ in levels_and_chances("day_levels", stated)] if stated else []
    if len(levels) != len(law.kinds):
        levels = law.levels.tolist()
    return list(zip(law.chances.tolist(), levels, strict=True))


def _result(result: Result) -> Document:
    problem = result.problem
    settings = {
        **problem.read_options,
        **travel_settings(problem.roads, problem.minimise),
        **_leave(problem),
        **asdict(problem.rules),
        "alpha": result.alpha,
    }
    summary = {
        "format": FORMAT,
        "instance": problem.name,
        "fingerprint": fingerprint(problem),
        "settings": {**result.solver_settings, **settings},
        "unit": problem.unit,
        "distance_unit": problem.distance_unit,
        **_named(result, *_TOTALS, *_PARTS_OF_THE_COST, "violations"),
        "vehicles": _vehicles(result),
        "day_kinds": [{"chance": q, "level": level} for q, level in day_kinds(problem)],
    }
    if isinstance(result, SolveResult):
        summary |= _named(result, *_OF_A_SEARCH)
        summary["operators"] = [operator._asdict() for operator in result.operators]
    if isinstance(result, ExactResult):
        summary |= _named(result, *_OF_A_PROOF)
    if result.changes is not None:
        summary["changes"] = _changes(result.changes)
    return summary | {"routes": [_route(problem, route) for route in result.routes]}


def _changes(changes: Changes) -> Document:
    return {
        **_named(changes, "added", "removed", "moved"),
        "moves": [move._asdict() for move in changes.moves],
        "renumbered": [{"before": old, "after": new} for old, new in changes.renumbered],
    }


def _leave(problem: Problem) -> Document:
    """Stated even where it is the default, since a plan that lacks it leaves early."""
    if not (day := problem.day):
        return {}
    if day._leaves_late(problem.rules.balance):
        return {"leave": "late"}
    # A day that was made in Python is not saved, and this setting alone would imply another.
    return {"leave": "early"} if problem.read_options else {}


def _vehicles(result: Result) -> list[Document]:
    problem, used = result.problem, Counter(vehicle_of(result.problem, x) for x in result.routes)
    return [
        {
            "name": each.name,
            "depot": problem.ids[depot_of(problem, each)],
            "capacity": real_capacity(problem, each.capacity),
            **_named(each, "count", "fixed_cost", "rate"),
            **_limits(problem, each),
            "used": used[each],
        }
        for each in problem.vehicles
    ]


def _limits(problem: Problem, vehicle: Vehicle) -> Document:
    """Only those that the type has."""
    stops, distance, _, trips = limits_of(problem, vehicle)
    stated = {
        "max_stops": stops,
        "max_distance": distance,
        "trips": trips if trips > 1 else None,
        "max_loads": dict(vehicle.max_loads),
        **_named(vehicle, "skills", "shift", "opens", "closes"),
    }
    return {name: value for name, value in stated.items() if value not in (None, math.inf, {}, ())}


def _route(problem: Problem, route: PricedRoute) -> Document:
    summary = {
        "vehicle": route.vehicle,
        "depot": problem.ids[route.depot],
        "capacity": real_capacity(problem, route.capacity),
        "load": route.load * problem.unit,
        **_named(route, "cost", "length", "recourse", "measure"),
        **_named(route, "failure_probability", "confidence"),
        "loads": dict(route.loads),
        "limits": [use._asdict() for use in route.limits],
    }
    trips = route.trips or [1] * len(route.visits)
    visits = [_visit(problem, *x) for x in zip(route.visits, route.reloads, trips, strict=True)]
    if times := route.timetable:
        summary |= _named(times, *_OF_A_TIMETABLE, *_PARTS_OF_A_DURATION)
        visits = [each | timed._asdict() for each, timed in zip(visits, times.visits, strict=True)]
    return summary | {"visits": visits}


def _visit(problem: Problem, visit: PricedVisit, reloads: float, trip: int) -> Document:
    return visit._asdict() | {
        "customer": problem.ids[visit.customer],
        "cumulative_mean": visit.cumulative_mean * problem.unit,
        "recourse": visit.recourse,
        "reloads": reloads,
        "trip": trip,
    }


def _front(front: Front) -> Document:
    plans = zip(front.plans, front.extra_costs, strict=True)
    return {
        "format": FORMAT,
        **_named(front, "proven", *_OF_A_SEARCH),
        "plans": [
            {"extra_cost_percent": extra, "knee": index == front.knee, **_result(plan)}
            for index, (plan, extra) in enumerate(plans)
        ],
    }


def _simulation(simulation: Simulation) -> Document:
    summary = _named(simulation, *(each.name for each in fields(Simulation) if each.repr))
    if simulation.routes:
        summary["routes"] = list(map(_simulated_route, simulation.routes))
    if isinstance(simulation, Replay):
        days = zip(simulation.day_names, simulation.costs.tolist(), strict=True)
        summary["model"] = _simulation(simulation.model)
        summary |= _named(simulation, "missing_records", "split_customers")
        summary["replayed"] = [{"day": name, "cost": cost} for name, cost in days]
    return summary


def _simulated_route(route: SimulatedRoute) -> Document:
    visits = [
        {
            "customer": visit.name,
            **_named(visit, "arrival", "on_time"),
            "model": _named(expected, "arrival", "on_time"),
        }
        for visit, expected in zip(route.visits, route.model.visits, strict=True)
    ]
    return {
        **_named(route, "start", "duration", "on_time"),
        "model": _named(route.model, "duration", "on_time"),
        "visits": visits,
    }


def _named(source: object, *names: str) -> Document:
    return {name: getattr(source, name) for name in names}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if hasattr(value, "item"):  # a numpy scalar
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value
