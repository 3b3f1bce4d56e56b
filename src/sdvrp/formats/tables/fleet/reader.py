"""A table with a row for each type of vehicle, or for each vehicle."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from sdvrp.formats.ids import loose, some
from sdvrp.formats.instance import Instance, Offer
from sdvrp.formats.options.fleets import NO_LIMIT, StatedVehicle, checked_vehicle
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import headers, measures
from sdvrp.formats.tables.fleet import cells, homes, limits, margins
from sdvrp.formats.tables.fleet.columns import (
    figure_columns,
    has_capacity,
    load_columns,
    name_columns,
)
from sdvrp.formats.tables.fleet.headings import (
    capacity_rank,
    is_per_distance,
    is_per_mile,
    limit_role,
    unit_of_length,
)
from sdvrp.formats.tables.lists import skill_key
from sdvrp.formats.tables.loads import load_under
from sdvrp.formats.tables.numerals import Numerals
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import NUMBER, located, quoted, require_usable, warn
from sdvrp.support.errors import InputError


def read_fleet(
    path: Path, sheets: Sequence[Sheet], instance: Instance, options: ReadOptions
) -> list[StatedVehicle]:
    sheet, header, rows = _table(path, sheets, options)
    limited = limits.limit_columns(header, rows, options.headings) if options.limits else {}
    loads = _further_loads(header, rows, instance, options)
    marks = _marks_asked_for(header, rows, limited.get("skills"), instance)
    home = homes.home_column(header, rows, instance, options.headings)
    taken = [*limited.values(), *loads, *marks, *([] if home is None else [home])]
    figures = figure_columns(header, rows, options.headings, instance.demand_heading, taken)
    _warn_of_other_unit(header, cells.common_unit(header, rows, figures["capacity"]), instance)
    if options.minimise == "time":
        _require_rate_for_time(header, figures, options)
    elif instance.geographic and not options.matrix:
        figures = _for_kilometres(header, figures, options)
    evidence = sheet.converted(partial(cells.bare, is_load=True))
    numerals = Numerals(evidence, header, figures.values(), options.decimal)
    labels = name_columns(header, rows, options.headings, [*figures.values(), *taken])
    rows = margins.without_sums([_bare(row, figures) for row in rows], figures, labels, numerals)
    vehicles = [
        homes.at_home(_vehicle(row, figures, numerals), row, home, instance) for row in rows
    ]
    if options.limits:
        night_ends = instance.times.night_ends if instance.times else -1
        stated = limits.read_limits(sheet, header, rows, limited, loads, marks, options, night_ends)
        vehicles = list(map(partial(_limited, labels, _listed(instance)), vehicles, rows, stated))
        _warn_of_other_length(header, rows, limited.get("max_distance"), instance, options)
    groups = [(vehicle, [row]) for vehicle, row in zip(vehicles, rows, strict=True)]
    if "count" not in figures:
        equal = defaultdict[StatedVehicle, list[Row]](list)
        for vehicle, row in zip(vehicles, rows, strict=True):
            equal[vehicle].append(row)
        groups = [(each._replace(available=len(own)), own) for each, own in equal.items()]
    _warn_of_unused(header, rows, {*figures.values(), *labels, *taken}, options)
    names = _distinct([(_name(own, labels), each.limits.get("depot")) for each, own in groups])
    return [each._replace(name=name) for (each, _), name in zip(groups, names, strict=True)]


def read_offer(path: Path, sheets: Sequence[Sheet], options: ReadOptions) -> Offer:
    """A first look, which tells what to read of the customers."""
    _, header, rows = _table(path, sheets, options)
    limited = limits.limit_columns(header, rows, options.headings)
    marks = limits.mark_columns(header, rows, listed := limited.get("skills"))
    return Offer(
        loads=[header.cells[column] for column in load_columns(header, rows, options.headings)],
        skills=[
            *marks.values(),
            *(x for own in limits.skills_of(rows, listed, marks) for x in own),
        ],
        has_hours=limits.has_hours(rows, limited),
    )


def _table(
    path: Path, sheets: Sequence[Sheet], options: ReadOptions
) -> tuple[Sheet, Row, list[Row]]:
    sheet, header = _locate_header(path, sheets, options)
    header, rows = margins.with_units(header, list(sheet.body(header)))
    return sheet, header, margins.without_labelled(rows)


def _further_loads(
    header: Row, rows: Sequence[Row], instance: Instance, options: ReadOptions
) -> list[int]:
    """The columns that limit a load of the customers. That of the capacity is none."""
    found = {
        column: loads
        for column in load_columns(header, rows, options.headings)
        if (loads := load_under(header.cells[column], instance.load_headings))
    }
    others = (x for c, x in enumerate(header.cells) if c not in found)
    if found and not has_capacity(
        header._replace(cells=list(others)), options.headings, plainly=True
    ):
        of_demand = [c for c, loads in found.items() if instance.demand_heading in loads]
        if of_demand or all(
            capacity_rank(x) is None for c, x in enumerate(header.cells) if c not in found
        ):
            del found[(of_demand or list(found))[0]]
    for loads in found.values():
        if len(rivals := [column for column in found if found[column] == loads]) > 1:
            raise headers.rival_columns(header, rivals, f"the limit on {loads[0]}", "rename one")
    return list(found)


def _marks_asked_for(
    header: Row, rows: Sequence[Row], named: int | None, instance: Instance
) -> dict[int, str]:
    """A column of marks is a skill only if a customer needs it, or `--columns` says so."""
    cells = (cell for need in instance.needs.values() for cell in need.skills)
    asked = {skill_key(name) for cell in cells for name in cell.names}
    marks = limits.mark_columns(header, rows, named).items()
    return {c: skill for c, skill in marks if c == named or skill_key(skill) in asked}


def _listed(instance: Instance) -> set[str]:
    """The names by which customers ask for vehicles."""
    cells = (cell for need in instance.needs.values() for cell in need.vehicles)
    return {loose(name) for cell in cells for name in (cell.text, *cell.names) if name}


def _limited(
    labels: Sequence[int],
    listed: set[str],
    vehicle: StatedVehicle,
    row: Row,
    stated: dict[str, Any],
) -> StatedVehicle:
    """Vehicles that a customer's list tells apart are not equal."""
    own = frozenset(listed.intersection(loose(row.cell(column)) for column in labels))
    with located(row.place):
        return vehicle._replace(labels=own).limited(**stated)


def _warn_of_other_length(
    header: Row, rows: Sequence[Row], column: int | None, instance: Instance, options: ReadOptions
) -> None:
    is_measured = instance.geographic and not options.matrix
    unit = "km" if is_measured else options.distance_unit
    for stated in (row.cell(column) for row in (header, *rows)):
        if unit and unit_of_length(stated) not in (None, unit):
            return warn(
                f"{header.place}: distances are in {unit}, and {quoted(stated)} is taken as such"
            )


def _locate_header(path: Path, sheets: Sequence[Sheet], options: ReadOptions) -> tuple[Sheet, Row]:
    """A plain heading goes first, since the customers' sheet may have a column of weights."""

    def is_header(sheet: Sheet, row: Row, *, plainly: bool) -> bool:
        if not has_capacity(row, options.headings, plainly=plainly):
            return False
        if sum(map(bool, row.cells)) > 1:
            return True
        below = next((each for each in sheet.top() if each.number > row.number), row)
        is_figure = NUMBER.fullmatch(cells.bare(below.cells[0], is_load=True))
        return bool(is_figure) and not any(below.cells[1:])  # else it is a title

    for plainly in (True, False):
        if found := headers.locate_table(path, sheets, partial(is_header, plainly=plainly)):
            return found[:2]
    raise InputError(
        f"{path}: found no vehicles; a table of them needs a column capacity, and may have name, "
        "count, fixed_cost and rate; --columns says which heading is which"
    )


def _require_rate_for_time(header: Row, figures: dict[str, int], options: ReadOptions) -> None:
    rate = header.cell(figures.get("rate"))
    if options.vehicle_costs is not False and is_per_distance(rate):
        raise InputError(
            f"{header.place}: {quoted(rate)} is paid by distance, but --minimise time counts "
            "minutes; give the cost of a minute under the heading rate, or --no-vehicle-costs"
        )


def _for_kilometres(header: Row, figures: dict[str, int], options: ReadOptions) -> dict[str, int]:
    """Without a rate for each mile, unless `--columns` insists on it."""
    if not is_per_mile(rate := header.cell(figures.get("rate"))):
        return figures
    if "rate" in options.headings:
        warn(f"{header.place}: {quoted(rate)} is charged for each kilometre between the places")
        return figures
    warn(f"{header.place}: distances are in kilometres, so {quoted(rate)} cannot be the rate")
    return {role: column for role, column in figures.items() if role != "rate"}


def _bare(row: Row, figures: dict[str, int]) -> Row:
    """With nothing but numbers in the columns of figures."""
    return row._replace(
        cells=[
            cells.bare(cell, is_load=c == figures["capacity"]) if c in figures.values() else cell
            for c, cell in enumerate(row.cells)
        ]
    )


def _vehicle(row: Row, columns: dict[str, int], numerals: Numerals) -> StatedVehicle:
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


def _name(rows: Sequence[Row], columns: Sequence[int]) -> str:
    """The first that these equal vehicles share."""
    for column in columns:
        for row in rows:
            require_usable(row.cell(column))
        if len({row.cell(column) for row in rows}) == 1 and rows[0].cell(column):
            return str(rows[0].cell(column))
    return ""


def _distinct(types: list[tuple[str, str | None]]) -> list[str]:
    """From each type's name and home. Types at different depots may share a name."""
    uses, seen, names = Counter(types), Counter[tuple[str, str | None]](), []
    for each in types:
        seen[each] += 1
        names.append(each[0] + f" #{seen[each]}" * (bool(each[0]) and uses[each] > 1))
    return names


def _warn_of_other_unit(header: Row, capacity: str, instance: Instance) -> None:
    demand = instance.demand_heading
    if measures.differ(measures.load_measures(capacity), measures.load_measures(demand)):
        warn(
            f"{header.place}: {quoted(capacity)} is compared with the customers' "
            f"{quoted(demand)} as it stands, though their units seem to differ"
        )


def _warn_of_unused(header: Row, rows: Sequence[Row], used: set[int], options: ReadOptions) -> None:
    filled = {column for row in rows for column, cell in enumerate(row.cells) if cell}
    limiting = {column for column in filled - used if limit_role(header.cell(column))}
    limiting |= set(load_columns(header, rows, options.headings)) & filled - used
    if headings := some([header.cell(column) for column in sorted(limiting)], 20):
        cause = "they fit no column of the customers" if options.limits else "--limits is not given"
        warn(f"{header.place}: these limits are not used, as {cause}: {headings}")
        used = used | limiting
    if unused := [header.cell(c) or f"column {c + 1}" for c in sorted(filled - used)]:
        warn(
            f"{header.place}: not used, so they limit no vehicle and add no cost: "
            f"{some(unused, 20)}; --columns can name a count, a fixed_cost for each route, "
            "or a rate for each unit of distance"
        )
