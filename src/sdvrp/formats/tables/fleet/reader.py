"""A table with a row for each type of vehicle, or for each vehicle."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from sdvrp.formats.ids import some
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.fleets import NO_LIMIT, StatedVehicle, checked_vehicle
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.fleet.columns import FleetColumns, fleet_columns, has_capacity
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import NUMBER, has_digit, located, quoted, require_usable, warn
from sdvrp.support.errors import InputError

_CURRENCY = re.compile(r"(?:R|US|NZ|A|C)?[$€£¥₩₹]|\b(?:EUR|USD|GBP|CHF|KRW|INR|CNY|JPY)\b")


def read_fleet(
    path: Path, sheets: Sequence[Sheet], instance: Instance, options: ReadOptions
) -> list[StatedVehicle]:
    sheet, header = _locate_header(path, sheets, options)
    rows = _without_margins(list(sheet.body(header)))
    columns = fleet_columns(header, rows, options.headings, instance.demand_heading)
    numerals = Numerals(sheet.converted(_amount), header, columns.figures.values(), options.decimal)
    vehicles = [_vehicle(row, columns.figures, numerals) for row in rows]
    groups = [(vehicle, [row]) for vehicle, row in zip(vehicles, rows, strict=True)]
    if "count" not in columns.figures:
        equal = defaultdict[StatedVehicle, list[Row]](list)
        for vehicle, row in zip(vehicles, rows, strict=True):
            equal[vehicle].append(row)
        groups = [(each._replace(available=len(own)), own) for each, own in equal.items()]
    _warn_of_unused(header, rows, columns)
    rate = header.cell(columns.figures.get("rate"))
    if instance.geographic and not options.matrix and re.search("(?i)mile|\\bmi\\b", rate):
        warn(f"{header.place}: {quoted(rate)} is charged for each kilometre between the places")
    names = _distinct([_name(own, columns.names) for _, own in groups])
    return [each._replace(name=name) for (each, _), name in zip(groups, names, strict=True)]


def _locate_header(path: Path, sheets: Sequence[Sheet], options: ReadOptions) -> tuple[Sheet, Row]:
    """A plain heading goes first, since the customers' sheet may have a column of weights."""

    def is_header(sheet: Sheet, row: Row, *, plainly: bool) -> bool:
        if not has_capacity(row, options.headings, plainly=plainly):
            return False
        if sum(map(bool, row.cells)) > 1:
            return True
        below = next((each for each in sheet.top() if each.number > row.number), row)
        return bool(NUMBER.fullmatch(below.cells[0])) and not any(
            below.cells[1:]
        )  # else it is a title

    for plainly in (True, False):
        if found := headers.locate_table(path, sheets, partial(is_header, plainly=plainly)):
            return found[:2]
    raise InputError(
        f"{path}: found no vehicles; a table of them needs a column capacity, and may have name, "
        "count, fixed_cost and rate; --columns says which heading is which"
    )


def _without_margins(rows: list[Row]) -> list[Row]:
    """Without a row of units, totals, and notes below a gap."""
    if len(rows) > 1 and not rows[0].cells[0] and not has_digit("".join(rows[0].cells)):
        rows = rows[1:]
    kept: list[Row] = []
    for row in rows:
        first, *others = filter(None, row.cells)
        is_note = kept and not others and row.number > kept[-1].number + 1 and first[0].isalpha()
        is_total = headers.is_totals_label(first) and not re.match("(?i)average|mean", first)
        if is_note or (kept and is_total):
            warn(f"{row.place}: {quoted(first)} is taken as a total or a note, and left out")
        else:
            kept.append(row)
    return kept


def _vehicle(row: Row, columns: dict[str, int], numerals: Numerals) -> StatedVehicle:
    row = row._replace(cells=list(map(_amount, row.cells)))

    def figure(role: str, default: float) -> float:
        is_blank = row.cell(columns.get(role)) in ("", "-", "–")
        name = f"the {role.replace('_', ' ')}"
        return default if is_blank else numerals.read(row, columns[role], name)

    capacity = numerals.read(row, columns["capacity"], "the capacity")
    is_unlimited = row.cell(columns.get("count")).lower() in NO_LIMIT
    count = None if is_unlimited else numerals.read(row, columns["count"], "the count")
    costs = figure("fixed_cost", 0), figure("rate", 1)
    with located(row.place):
        return checked_vehicle(capacity, count, *costs)


def _amount(cell: str) -> str:
    return _CURRENCY.sub("", cell).strip() if _CURRENCY.search(cell) else cell


def _name(rows: Sequence[Row], columns: Sequence[int]) -> str:
    """The first that these equal vehicles share."""
    for column in columns:
        for row in rows:
            require_usable(row.cell(column))
        if len({row.cell(column) for row in rows}) == 1 and rows[0].cell(column):
            return str(rows[0].cell(column))
    return ""


def _distinct(names: list[str]) -> list[str]:
    uses, seen = Counter(filter(None, names)), Counter[str]()
    for position, name in enumerate(names):
        seen[name] += 1
        names[position] += f" #{seen[name]}" * (uses[name] > 1)
    return names


def _warn_of_unused(header: Row, rows: Sequence[Row], columns: FleetColumns) -> None:
    used = {*columns.figures.values(), *columns.names}
    filled = {column for row in rows for column, cell in enumerate(row.cells) if cell}
    if unused := [header.cell(c) or f"column {c + 1}" for c in sorted(filled - used)]:
        warn(
            f"{header.place}: not used, so they limit no vehicle and add no cost: "
            f"{some(unused, 20)}; --columns can name a count, a fixed_cost or a rate"
        )
