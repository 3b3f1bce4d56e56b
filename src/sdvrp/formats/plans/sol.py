"""CVRPLIB's solutions: a line for each route, with the customers numbered 1…n."""

import re
from pathlib import Path

from sdvrp.errors import InputError
from sdvrp.formats.text import lines, parse_count, quoted, warn
from sdvrp.plan import Plan, Route
from sdvrp.problem import Problem
from sdvrp.result import Result

_ROUTE = re.compile(r"Route[ \t]*#?[ \t]*\d+[ \t]*:(.*)", re.IGNORECASE)


def is_sol(text: str) -> bool:
    return any(_ROUTE.match(line.strip()) for line in text[:5_000].splitlines())


def read_sol(path: Path, text: str, problem: Problem) -> Plan:
    if len(problem.fleet) > 1:
        raise InputError(f"{path}: a .sol file states no capacities, and the fleet has several")
    routes, has_cost = [], False
    for place, line in lines(path, text):
        if route := _ROUTE.fullmatch(line):
            stops = [parse_count(place, "a customer", word) for word in route[1].split()]
            if max(stops, default=0) > problem.size:
                raise InputError(
                    f"{place}: there is no customer {max(stops)}; is the plan for another instance?"
                )
            if 0 in stops[1:-1]:
                raise InputError(f"{place}: 0 is the depot, which may only start and end a route")
            routes.append(Route(filter(None, stops), problem.capacity))
        elif not line[0].isalpha() or re.match(r"route\b", line, re.IGNORECASE):
            raise InputError(f"{place}: expected 'Route #1: 4 2 7', not {quoted(line)}")
        has_cost |= line.lower().startswith("cost")
    if not has_cost and sum(len(route.visits) for route in routes) < problem.size:
        warn(f"{path}: there is no Cost line, so the file may be cut off")
    return Plan(routes)


def sol_text(result: Result) -> str:
    if any(visit.share < 1 for route in result.routes for visit in route.visits):
        raise InputError(
            "a .sol file cannot hold split deliveries; save as .json or .csv, "
            "or forbid them with --share-steps 1"
        )
    if len(result.problem.fleet) > 1:
        raise InputError("a .sol file cannot hold a mixed fleet; save as .json or .csv")
    routes = (" ".join(map(str, route.customers)) for route in result.plan.routes)
    numbered = "".join(f"Route #{index}: {route}\n" for index, route in enumerate(routes, 1))
    return f"{numbered}Cost {repr(result.cost).removesuffix('.0')}\n"
