"""The drivers' sheet: one row for each visit, which a planner may edit and hand back."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from sdvrp.checks import number, tidy
from sdvrp.errors import InputError
from sdvrp.formats.ids import Names
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.csv_writer import unescaped
from sdvrp.formats.tables.numerals import Numerals, small_number
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import located, quoted, warn
from sdvrp.formats.units import real_capacity, route_capacity
from sdvrp.plan import Plan, Route, Visit
from sdvrp.problem import Problem
from sdvrp.result import Result

_NEEDED = ("route", "customer")
_ROLES = (*_NEEDED, "stop", "share", "capacity")


class _Stop(NamedTuple):
    position: float
    visit: Visit
    capacity: float | None
    place: str


def sheet_rows(result: Result) -> Iterator[Sequence[object]]:
    problem = result.problem
    axes = ("lat", "lon") if problem.geographic else ("x", "y")
    yield [
        *("route", "capacity", "stop", "customer", "share"),
        *("expected_demand", "distance", "expected_reloads"),
        *(() if problem.coordinates is None else axes),
    ]
    for index, route in enumerate(result.routes, 1):
        for stop, visit in enumerate(route.visits, 1):
            point = [] if problem.coordinates is None else problem.coordinates[visit.customer]
            mean = problem.means[visit.customer] * visit.share * problem.unit
            yield [
                *(index, real_capacity(problem, route.capacity), stop),
                *(problem.ids[visit.customer], tidy(visit.share)),
                *(_figure(x) for x in (mean, visit.distance, visit.type1 + visit.type2)),
                *map(tidy, point[::-1] if problem.geographic else point),
            ]


def _figure(value: float) -> float | str:
    """Only a distance can be infinite, which a spreadsheet has no number for."""
    return "no road" if math.isinf(value) else tidy(round(value, 2))


def read_sheet(path: Path, sheets: Sequence[Sheet], problem: Problem) -> Plan:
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
    return Plan(_route(label, routes[label], problem) for label in labels)


def _stops_by_route(sheet: Sheet, header: Row, problem: Problem) -> dict[str, list[_Stop]]:
    route, customer, stop, share, capacity = (headers.column_of(header, role) for role in _ROLES)
    names, routes = Names(problem.ids), defaultdict[str, list[_Stop]](list)
    numerals = Numerals(sheet, header, [capacity or 0], problem.read_options.get("decimal"))
    for row in sheet.body(header):
        name, label = row.cell(customer), row.cell(route)
        name = unescaped(name) if sheet.delimiter else name
        is_total = names.find(name) is None and headers.is_totals_label(label or name)
        if is_total or not (name or label) or names.find(name) == 0:
            continue
        if not (name and label):
            raise InputError(f"{row.place}: the {'route' if name else 'customer'} is empty")
        stops = routes[label]
        position = stops[-1].position if stops else 0.0
        if stop is not None and row.cell(stop):
            position = small_number(row, stop, "the stop")
        stated = None
        if capacity is not None and row.cell(capacity):
            stated = numerals.read(row, capacity, "the capacity")
        visit = Visit(names.customer(row.place, name), _share(row, share))
        stops.append(_Stop(position, visit, stated, row.place))
    return routes


def _share(row: Row, column: int | None) -> float:
    share = small_number(row, column, "the share") if column is not None and row.cell(column) else 1
    with located(row.place):
        return number("the share", share, 0, 1, above=True)


def _route(label: str, stops: list[_Stop], problem: Problem) -> Route:
    ordered = sorted(stops, key=lambda stop: stop.position)
    if ordered != stops:
        warn(f"{stops[0].place}: route {label} follows its stop numbers, not the order of its rows")
    # A row that was moved here still shows the capacity of its old route.
    stated = Counter(stop.capacity for stop in stops if stop.capacity is not None).most_common(2)
    if len(stated) == 2:
        odd = next(stop for stop in reversed(stops) if stop.capacity == stated[1][0])
        conflict = f"{odd.place}: route {quoted(label)} states the capacities "
        conflict += f"{stated[0][0]:g} and {stated[1][0]:g}"
        if stated[0][1] == stated[1][1]:
            raise InputError(f"{conflict}; make them the same")
        warn(f"{conflict}, and most of its rows say the first")
    capacity = route_capacity(stops[0].place, stated[0][0] if stated else None, problem)
    return Route([stop.visit for stop in ordered], capacity)


def _is_small_count(label: str) -> bool:
    return label.isdecimal() and len(label) < 10
