"""From a table of past orders to each customer's demand, and the days for a replay."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sdvrp.formats import units
from sdvrp.formats.ids import some
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables.companions import open_tables
from sdvrp.formats.tables.dates import Calendar, read_dates
from sdvrp.formats.tables.history.layouts import find_layout
from sdvrp.formats.tables.history.orders import Order, read_orders
from sdvrp.formats.tables.history.weekdays import labels_on, warn_of_quiet_days
from sdvrp.formats.text import located, note, quoted, warn
from sdvrp.model.demand import Tables
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_MUCH_MORE_VARIABLE = 2
# Days times customers. Beyond it, the labels are no days that customers have in common.
_MOST_CELLS = 50_000_000


class History(NamedTuple):
    observations: list[Floats]
    """Each customer's orders. A day with no record is left out, and a zero is kept."""
    labels: list[str]
    days: Floats | None
    """A row for each of the labels, with NaN for no record. None if the days do not line up."""


def observed_demand(
    path: Path, instance: Instance, options: ReadOptions, capacities: Iterable[float]
) -> tuple[Tables, float]:
    """The demand of a history, and the unit in which it is counted."""
    observations, labels, days = read_history(path, instance.ids, options)
    unit = options.unit or units.unit_for_history(capacities, observations)
    with located(path):
        tables = units.tables_in_units(observations, unit)
    units.warn_of_fine_unit(capacities, observations, unit)
    if tables.dispersion > _MUCH_MORE_VARIABLE:
        warn(
            f"{path}: demand is much more variable than Poisson (its variance is "
            f"{tables.dispersion:.1f} times its mean); the plan allows for that, "
            "but one made from the means alone would not"
        )
    return tables if days is None else tables._on_days(days / unit, labels), unit


def read_history(path: Path, ids: Sequence[str], options: ReadOptions) -> History:
    sheet, header, layout = find_layout(path, open_tables(path, options), ids, options.headings)
    source, orders = sheet.source, list(read_orders(sheet, header, layout, ids, options.decimal))
    calendar = read_dates(order.label for order in orders if order.quantity is not None)
    if options.weekdays is not None and calendar.days:
        kept = labels_on(source, calendar, options.weekdays)
        everyday = len({_day(order, calendar) for order in orders if order.label in calendar.days})
        orders = [order for order in orders if order.label in kept]
        count = len({_day(order, calendar) for order in orders})
        note(f"{source}: {count:,} of its {everyday:,} days are among --history-days")
    observations = _observations(source, orders, ids, options.weekdays is not None)
    _warn_of_gaps(source, orders, observations, calendar)
    orders = [order for order in orders if order.quantity is not None]
    _warn_of_repeats(source, orders, ids, calendar, is_long=len(layout.quantities) == 1)
    is_dated = all(calendar.days)
    if not is_dated and len({len(each) for each in observations}) > 1:
        return History(observations, [], None)
    labels, days = _by_day(orders, len(observations), calendar)
    if is_dated and days is not None:
        warn_of_quiet_days(source, labels, days, calendar)
    return History(observations, labels if is_dated else [], days)


def _day(order: Order, calendar: Calendar) -> Hashable:
    """The same for all orders of one day."""
    day = calendar.days.get(order.label)
    return day.date if day and day.date else order.turn


def _observations(
    source: str, orders: list[Order], ids: Sequence[str], is_filtered: bool
) -> list[Floats]:
    observed: list[list[float]] = [[] for _ in ids]
    for order in orders:
        if order.quantity is not None:
            observed[order.node].append(order.quantity)
    if lacking := [ids[node] for node in range(1, len(ids)) if not observed[node]]:
        raise InputError(
            f"{source}: the history has no record of {some(lacking, 1)}"
            f"{' among --history-days' * is_filtered}; write 0 for a day without demand"
        )
    return [np.array(each) for each in observed[1:]]


def _by_day(
    orders: list[Order], customers: int, calendar: Calendar
) -> tuple[list[str], Floats | None]:
    labels = {_day(order, calendar): order.label for order in orders}
    if len(labels) * customers > _MOST_CELLS:
        return [], None
    rows = {day: row for row, day in enumerate(labels)}
    cells = [rows[_day(order, calendar)] for order in orders], [order.node - 1 for order in orders]
    days = np.full((len(rows), customers), np.nan)
    days[cells] = 0
    np.add.at(days, cells, np.array([order.quantity for order in orders]))
    return list(labels.values()), days


def _warn_of_gaps(
    source: str, orders: list[Order], observations: list[Floats], calendar: Calendar
) -> None:
    days = max(len({_day(order, calendar) for order in orders}), *map(len, observations))
    if missing := [days - len(each) for each in observations if len(each) < days]:
        warn(
            f"{source}: {len(missing)} customer(s) have no record for some of the {days} days "
            f"({sum(missing):,} in all); a missing day is left out, and only a 0 means no demand"
        )


def _warn_of_repeats(
    source: str, orders: list[Order], ids: Sequence[str], calendar: Calendar, *, is_long: bool
) -> None:
    seen = Counter[Hashable]()
    for order in orders:
        date, weekday = calendar.days[order.label]
        if date or (is_long and order.label and weekday is None):
            key = order.node, date or order.turn[:-1] or order.label
            seen[key] += 1
            if seen[key] > 1:
                kind = "row" if is_long else "record"
                warn(
                    f"{source}: {quoted(ids[order.node])} has several {kind}s for {order.label}; "
                    f"each {kind} counts as a day of its own, so add up a day's deliveries first"
                )
                return
