"""Plans and their settings from JSON documents."""

import json
from pathlib import Path
from typing import Any

from sdvrp.formats.ids import Names
from sdvrp.formats.plans.json_writer import FORMAT, Document, fingerprint
from sdvrp.formats.plans.vehicles import find_vehicle, stated_route
from sdvrp.formats.text import located, quoted
from sdvrp.model.plan import Plan, Visit
from sdvrp.model.problem import Problem
from sdvrp.support.checks import number, whole_number
from sdvrp.support.errors import InputError


def is_json(text: str) -> bool:
    return text[:1_000].lstrip().startswith(("{", "["))


def load_plan_document(path: Path, text: str, pick: int | None) -> Document:
    """The document of one plan: the file's only one, or the one picked from a front."""
    document = _object(str(path), _parse(path, text))
    if (stated := document.get("format", FORMAT)) != FORMAT:
        raise InputError(f"{path}: this release reads format {FORMAT}, not {quoted(stated)}")
    is_front = "plans" in document and "routes" not in document
    plans = _list(str(path), document, "plans") if is_front else [document]
    if pick is None and len(plans) != 1:
        raise InputError(f"{path}: this is a front of {len(plans)} plans; choose one with --pick")
    with located(path):
        number = whole_number("pick", 1 if pick is None else pick, 1, len(plans))
    plan = _object(f"{path}, plan {number}", plans[number - 1])
    _object(f"{path}, settings", plan.get("settings") or {})
    return plan


def plan_from_document(path: Path, document: Document, problem: Problem) -> Plan:
    routes = _list(str(path), document, "routes")
    _require_same_instance(path, document, problem)
    names, is_new_fleet = Names(problem.ids), _has_new_fleet(document, problem)
    plan = []
    for index, entry in enumerate(routes, 1):
        place = f"{path}, route {index}"
        route = _object(place, entry)
        visits = [
            _visit(f"{place}, visit {stop}", visit, names)
            for stop, visit in enumerate(_list(place, route, "visits"), 1)
        ]
        if visits:
            capacity, name = route.get("capacity"), _vehicle_name(place, route)
            if is_new_fleet:  # keep what still says something: the name, or else the capacity
                name = name if name and find_vehicle(problem, name) else None
                capacity = None if name or len(problem.fleet) == 1 else capacity
            plan.append(stated_route(place, visits, capacity, name, problem))
    return Plan(plan)


def _vehicle_name(place: str, route: Document) -> str | None:
    name = route.get("vehicle")
    if not isinstance(name, str | int | float | None) or isinstance(name, bool):
        raise InputError(f'{place}: "vehicle" must be the name of a type, not {quoted(name)}')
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


def _object(place: str, value: Any) -> Document:
    if not isinstance(value, dict):
        raise InputError(f"{place}: expected an object in braces, not {quoted(value)}")
    return value


def _list(place: str, parent: Document, key: str) -> list[Any]:
    if not isinstance(parent.get(key), list):
        raise InputError(f'{place}: expected a list called "{key}"')
    return list(parent[key])


def _visit(place: str, entry: Any, names: Names) -> Visit:
    visit = _object(place, entry)
    name = visit.get("customer")
    if not isinstance(name, str | int) or isinstance(name, bool):
        raise InputError(f'{place}: "customer" must be an id, not {quoted(name)}')
    with located(place):
        share = number("share", visit.get("share", 1), 0, 1, above=True)
    return Visit(names.customer(place, str(name)), share)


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
