"""CVRPLIB's solutions: a line for each route, with the customers numbered 1…n."""

import math
import re
from pathlib import Path

from sdvrp.formats.ids import numbers_in_name, some
from sdvrp.formats.text import lines, parse_count, quoted, warn
from sdvrp.model.changes import Start
from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import has_trips
from sdvrp.model.plan import Plan, nodes_of
from sdvrp.model.problem import Problem, driven_by
from sdvrp.model.result import Result
from sdvrp.support.errors import InputError

_ROUTE = re.compile(r"Route[ \t]*#?[ \t]*(\d+)[ \t]*:(.*)", re.IGNORECASE)


def is_sol(text: str) -> bool:
    return any(_ROUTE.match(line.strip()) for line in text[:5_000].splitlines())


def read_sol(path: Path, text: str, problem: Problem) -> Plan:
    routes, numbers, has_cost = _parse(path, text, problem)
    for place, stops in routes:
        if 0 in stops and not has_trips(problem):
            raise InputError(f"{place}: 0 is the depot, which may only start and end a route")
        if max(stops, default=0) > problem.size:
            raise InputError(
                f"{place}: there is no customer {max(stops)}; is the plan for another instance?"
            )
    vehicles = _vehicles(path, numbers, problem)
    if not has_cost and sum(len(stops) for _, stops in routes) < problem.size:
        warn(f"{path}: there is no Cost line, so the file may be cut off")
    pairs = zip(vehicles, routes, strict=True)
    return Plan(
        driven_by(
            problem,
            vehicle,
            filter(None, stops),
            [1 + stops[:at].count(0) for at, stop in enumerate(stops) if stop],
        )
        for vehicle, (_, stops) in pairs
    )


def read_start(path: Path, text: str, problem: Problem) -> Start:
    """Its numbers are rows, which shift when a table changes."""
    served = {stop for _, stops in _parse(path, text, problem)[0] for stop in stops if stop}
    if served != set(problem.customers):
        raise InputError(
            f"{path}: a .sol file holds no ids, and its {len(served):,} customers are not the "
            f"{problem.size:,} of {problem.name}; evaluate it with its own table and "
            "--out plan.json, and start from that"
        )
    return Start.of(read_sol(path, text, problem).routes)


def _parse(
    path: Path, text: str, problem: Problem
) -> tuple[list[tuple[str, list[int]]], list[str], bool]:
    """Each route's place and stops, the routes' numbers, and whether there is a cost.

    A 0 among the stops is a return to the depot.
    """
    routes, numbers, has_cost = [], [], False
    for place, line in lines(path, text):
        if route := _ROUTE.fullmatch(line):
            stops = [parse_count(place, "a customer", word) for word in route[2].split()]
            served = [at for at, stop in enumerate(stops) if stop] or [len(stops)]
            routes.append((place, stops[served[0] : served[-1] + 1]))
            numbers.append(route[1].lstrip("0"))
        elif not line[0].isalpha() or re.match(r"route\b", line, re.IGNORECASE):
            raise InputError(f"{place}: expected 'Route #1: 4 2 7', not {quoted(line)}")
        has_cost |= line.lower().startswith("cost")
    visited, further = [x for _, stops in routes for x in stops if x], len(problem.depots) - 1
    if visited and further < min(visited) and max(visited) == problem.size + further:
        # PyVRP numbers all depots before the customers.
        routes = [(place, [x and x - further for x in stops]) for place, stops in routes]
    return routes, numbers, has_cost


def _vehicles(path: Path, numbers: list[str], problem: Problem) -> list[Vehicle]:
    """Published plans for a mixed fleet have a line for each vehicle, with the idle ones empty."""
    if len(problem.vehicles) == 1:
        return [problem.vehicles[0]] * len(numbers)
    listed = {str(k): each for each in problem.vehicles for k in numbers_in_name(each.name)}
    if sorted(numbers) == sorted(listed):
        return [listed[number] for number in numbers]
    counts = [each.count or math.inf for each in problem.vehicles]
    if sum(counts) != len(numbers) or numbers != [str(k + 1) for k in range(len(numbers))]:
        raise InputError(
            f"{path}: a .sol file states no capacities, and the fleet has several types; "
            "it would need a numbered line for each vehicle, idle ones too"
        )
    names = some([" at ".join(filter(None, (x.name, x.depot))) for x in problem.vehicles])
    warn(f"{path}: a route's number is taken as its vehicle's, in the order {names}")
    return [each for each in problem.vehicles for _ in range(each.count or 0)]


def require_one_type(problem: Problem) -> None:
    if len(problem.vehicles) > 1 or len(problem.depots) > 1:
        what = "several depots" if len(problem.depots) > 1 else "a mixed fleet"
        raise InputError(f"a .sol file cannot hold {what}; save as .json or .csv")


def sol_text(result: Result) -> str:
    if any(visit.share < 1 for route in result.routes for visit in route.visits):
        raise InputError(
            "a .sol file cannot hold split deliveries; save as .json or .csv, "
            "or forbid them with --share-steps 1"
        )
    routes = (" ".join(map(str, nodes_of(route, 0)[1:-1])) for route in result.plan.routes)
    numbered = "".join(f"Route #{index}: {route}\n" for index, route in enumerate(routes, 1))
    return f"{numbered}Cost {repr(result.cost).removesuffix('.0')}\n"
