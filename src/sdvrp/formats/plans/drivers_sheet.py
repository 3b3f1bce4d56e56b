"""Plans from a drivers' sheet, which a planner may have edited."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from sdvrp.formats.ids import Names
from sdvrp.formats.plans.stated import StatedRoute, StatedVisit, as_plan
from sdvrp.formats.plans.vehicles import find_vehicle, has_types
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.csv_writer import unescaped
from sdvrp.formats.tables.numerals import Numerals, small_number
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import located, quoted, warn
from sdvrp.model.limits import has_trips
from sdvrp.model.plan import Plan
from sdvrp.model.problem import Problem
from sdvrp.support.checks import number
from sdvrp.support.errors import InputError

_NEEDED = ("route", "customer")
_ROLES = (*_NEEDED, "stop", "share", "capacity")
_VEHICLE_HEADINGS = ("vehicle type", "vehicle name", "vehicle")


class _Stop(NamedTuple):
    position: float
    visit: StatedVisit
    capacity: float | None
    vehicle: str | None
    depot: str | None
    place: str


def read_sheet(path: Path, sheets: Sequence[Sheet], problem: Problem) -> Plan:
    return as_plan(stated_routes(path, sheets, problem), problem)


def stated_routes(path: Path, sheets: Sequence[Sheet], problem: Problem) -> list[StatedRoute]:
    found = headers.locate_table(
        path, sheets, lambda _, row: len(headers.roles_in(row, _NEEDED)) == len(_NEEDED)
    )
    if found is None:
        raise headers.missing_columns(
            path,
            sheets,
            _NEEDED,
            lambda seen: " and ".join(f"a column {c}" for c in _NEEDED if c not in seen),
        )
    routes = _stops_by_route(*found[:2], problem)
    if not routes:
        raise InputError(f"{found[1].place}: no visits follow the header")
    labels = sorted(routes, key=int) if all(map(_is_small_count, routes)) else list(routes)
    return [_route(label, routes[label]) for label in labels]


def _stops_by_route(sheet: Sheet, header: Row, problem: Problem) -> dict[str, list[_Stop]]:
    route, customer, stop, share, capacity = (headers.column_of(header, role) for role in _ROLES)
    names, routes = Names(problem.ids, problem.depots), defaultdict[str, list[_Stop]](list)
    numerals = Numerals(sheet, header, [capacity or 0], problem.read_options.get("decimal"))
    vehicle = _vehicle_column(header, problem)
    depot, trip = headers.find_heading(header, "depot"), _trip_column(sheet, header, problem)
    for row in sheet.body(header):
        name, kind, label = row.cell(customer), row.cell(vehicle), row.cell(route)
        texts = name, kind, row.cell(depot)
        name, kind, home = (unescaped(text) if sheet.delimiter else text for text in texts)
        is_total = names.find(name) is None and headers.is_totals_label(label or name)
        if is_total or not (name or label) or names.find(name) in problem.depots:
            continue
        if not (name and label):
            raise InputError(f"{row.place}: the {'route' if name else 'customer'} is empty")
        stops = routes[re.sub(r"^(\d+)[.,]0$", r"\1", label)]  # a program may write 2 as 2.0
        position = stops[-1].position if stops else 0.0
        if stop is not None and row.cell(stop):
            position = small_number(row, stop, "the stop")
        stated = None
        if capacity is not None and row.cell(capacity):
            stated = numerals.read(row, capacity, "the capacity")
        going = stops[-1].visit.trip if stops else 1
        if trip is not None and row.cell(trip):
            going = small_number(row, trip, "the trip")
        visit = StatedVisit(row.place, name, _share(row, share), going)
        if len(problem.depots) == 1:
            home = stops[0].depot or "" if stops else home  # its rows need not agree
        elif (node := names.find(home)) is not None:
            home = problem.ids[node]
        if named := find_vehicle(problem, kind):
            kind = named.name
        elif vehicle == route:
            kind = ""  # it is only the route's label
        stops.append(_Stop(position, visit, stated, kind or None, home or None, row.place))
    return routes


def _trip_column(sheet: Sheet, header: Row, problem: Problem) -> int | None:
    """Where vehicles go out once, one that holds no numbers is the planner's own."""
    column = headers.find_heading(header, "trip")
    if column is None or has_trips(problem):
        return column
    cells = filter(None, (row.cell(column) for row in sheet.body(header)))
    return column if all(re.fullmatch(r"\d([.,]\d)?", cell) for cell in cells) else None


def _vehicle_column(header: Row, problem: Problem) -> int | None:
    """In a fleet that goes by capacity, such a column is the planner's own, for plates, say."""
    is_settled = len(problem.fleet) == 1 or headers.column_of(header, "capacity") is not None
    if is_settled and not has_types(problem):
        return None
    found = (headers.find_heading(header, heading) for heading in _VEHICLE_HEADINGS)
    return next((column for column in found if column is not None), None)


def _share(row: Row, column: int | None) -> float:
    share = small_number(row, column, "the share") if column is not None and row.cell(column) else 1
    with located(row.place):
        return number("the share", share, 0, 1, above=True)


def _route(label: str, stops: list[_Stop]) -> StatedRoute:
    ordered = sorted(stops, key=lambda stop: stop.position)
    by_trip = partial(sorted, key=lambda stop: stop.visit.trip)
    if by_trip(ordered) != by_trip(stops):
        warn(f"{stops[0].place}: route {label} follows its stop numbers, not the order of its rows")
    depot = _agreed(label, "depots", [(stop.depot, stop.place) for stop in stops])
    there = [stop for stop in stops if stop.depot in (depot, None)]
    name = _agreed(label, "vehicles", [(stop.vehicle, stop.place) for stop in there])
    own = [stop for stop in there if stop.vehicle in (name, None)]
    capacity = _agreed(label, "capacities", [(stop.capacity, stop.place) for stop in own])
    return StatedRoute(own[0].place, label, [stop.visit for stop in ordered], capacity, name, depot)


def _agreed(label: str, plural: str, cells: list[tuple[Any, str]]) -> Any:
    """What most of a route's rows state. One that was moved there still shows its old vehicle."""
    stated = Counter(value for value, _ in cells if value is not None).most_common(2)
    if len(stated) == 2:
        odd = next(place for value, place in reversed(cells) if value == stated[1][0])
        both = (quoted(value) if isinstance(value, str) else f"{value:g}" for value, _ in stated)
        conflict = f"{odd}: route {quoted(label)} states the {plural} {' and '.join(both)}"
        if stated[0][1] == stated[1][1]:
            raise InputError(f"{conflict}; make them the same")
        warn(f"{conflict}, and most of its rows say the first")
    return stated[0][0] if stated else None


def _is_small_count(label: str) -> bool:
    return label.isdecimal() and len(label) < 10
