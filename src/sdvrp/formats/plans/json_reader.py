"""Plans and their settings from JSON documents."""

import json
from pathlib import Path
from typing import Any

from sdvrp.formats.plans.json_writer import FORMAT, Document, fingerprint
from sdvrp.formats.plans.stated import StatedRoute, StatedVisit, as_plan
from sdvrp.formats.plans.vehicles import find_vehicle
from sdvrp.formats.text import located, quoted
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InputError


def is_json(text: str) -> bool:
    return text[:1_000].lstrip().startswith(("{", "["))


def load_plan_document(path: Path, text: str, pick: int | None) -> Document:
    """The document of one plan: the file's only one, or the one picked from a front."""
    document = as_object(str(path), _parse(path, text))
    if (stated := document.get("format", FORMAT)) != FORMAT:
        raise InputError(f"{path}: this release reads format {FORMAT}, not {quoted(stated)}")
    is_front = "plans" in document and "routes" not in document
    plans = as_list(str(path), document, "plans") if is_front else [document]
    if pick is None and len(plans) != 1:
        raise InputError(f"{path}: this is a front of {len(plans)} plans; choose one with --pick")
    with located(path):
        number = whole_number("pick", 1 if pick is None else pick, 1, len(plans))
    plan = as_object(f"{path}, plan {number}", plans[number - 1])
    as_object(f"{path}, settings", plan.get("settings") or {})
    return plan


def plan_from_document(path: Path, document: Document, problem: Problem) -> Plan:
    routes = stated_routes(path, document)
    _require_same_instance(path, document, problem)
    if _has_new_fleet(document, problem):
        routes = [_for_new_fleet(route, problem) for route in routes]
    return as_plan(routes, problem)


def stated_routes(path: Path, document: Document) -> list[StatedRoute]:
    routes = []
    for index, entry in enumerate(as_list(str(path), document, "routes"), 1):
        place = f"{path}, route {index}"
        route = as_object(place, entry)
        visits = [
            stated_visit(f"{place}, visit {stop}", visit, "customer")
            for stop, visit in enumerate(as_list(place, route, "visits"), 1)
        ]
        name = vehicle_name(place, route) if visits else None
        routes.append(
            StatedRoute(
                place, str(index), visits, route.get("capacity"), name, depot_name(place, route)
            )
        )
    return routes


def _for_new_fleet(route: StatedRoute, problem: Problem) -> StatedRoute:
    """Keep what still says something: the name, or else the capacity."""
    name = route.vehicle if route.vehicle and find_vehicle(problem, route.vehicle) else None
    capacity = None if name or len(problem.fleet) == 1 else route.capacity
    return route._replace(capacity=capacity, vehicle=name)


def vehicle_name(place: str, route: Document) -> str | None:
    name = route.get("vehicle")
    if not isinstance(name, str | int | float | None) or isinstance(name, bool):
        raise InputError(f'{place}: "vehicle" must be the name of a type, not {quoted(name)}')
    return None if name is None else str(name)


def depot_name(place: str, route: Document) -> str | None:
    name = route.get("depot")
    if not isinstance(name, str | int | None) or isinstance(name, bool):
        raise InputError(f'{place}: "depot" must be an id, not {quoted(name)}')
    return None if name is None else str(name)


def _parse(path: Path, text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}: the JSON is malformed or cut off ({error.msg})"
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: the JSON nests too deeply or holds too long a number") from None


def as_object(place: str, value: Any) -> Document:
    if not isinstance(value, dict):
        raise InputError(f"{place}: expected an object in braces, not {quoted(value)}")
    return value


def as_list(place: str, parent: Document, key: str) -> list[Any]:
    if not isinstance(parent.get(key), list):
        raise InputError(f'{place}: expected a list called "{key}"')
    return list(parent[key])


def stated_visit(place: str, entry: Any, key: str) -> StatedVisit:
    visit = as_object(place, entry)
    name = visit.get(key)
    if not isinstance(name, str | int) or isinstance(name, bool):
        raise InputError(f'{place}: "{key}" must be an id, not {quoted(name)}')
    with located(place):
        share = number("share", visit.get("share", 1), 0, 1, above=True)
        trip = whole_number("trip", visit.get("trip", 1), 1)
    return StatedVisit(place, str(name), share, trip)


def _require_same_instance(path: Path, document: Document, problem: Problem) -> None:
    name = document.get("instance", problem.name)
    if name != problem.name and document.get("fingerprint") != fingerprint(problem):
        raise InputError(
            f"{path}: the plan is for the instance {quoted(name)}, not {quoted(problem.name)}; "
            'to use it all the same, delete its "instance"'
        )


def _has_new_fleet(document: Document, problem: Problem) -> bool:
    """An option has put other vehicles in place of those that the plan was saved with."""
    saved, given = document.get("settings") or {}, problem.read_options
    changed = (key in given and given[key] != saved.get(key) for key in ("capacity", "fleet"))
    return bool(saved) and any(changed)
