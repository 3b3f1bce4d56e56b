"""From the lines of a history to its days: which count, and what each customer took on them."""

import datetime
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from sdvrp.formats.ids import some
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables.dates import Calendar, read_dates
from sdvrp.formats.tables.history.left_out import amount
from sdvrp.formats.tables.history.orders import STRANGER, Occasion, Orders
from sdvrp.formats.tables.history.weekdays import chosen_labels, warn_of_quiet_days
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

# Days times customers. Beyond it, the labels are no days that customers have in common.
_MOST_CELLS = 50_000_000
# With this many gaps to each 0, a 0 is an accident, and not how the file says "no order".
_GAPS_TO_A_ZERO = 20


class History(NamedTuple):
    """What the model and a replay both go by, in real quantities."""

    observations: list[Floats]
    """Each customer's daily totals. Empty for one who takes `--default-demand`."""
    days: Floats | None = None
    """The same, as days by customers with NaN for no record. None if the days do not line up."""
    labels: Sequence[str] = ()
    """Each day as the file writes it, if it does."""
    dates: Sequence[datetime.date] = ()
    """Each day's date, earliest first, if all are known."""
    has_days: bool = False
    """The file says which orders fell on one day, and they do not merely line up."""


def daily_totals(source: str, orders: Orders, ids: Sequence[str], options: ReadOptions) -> History:
    """The lines of one customer and day add up. A day counts if any customer has a record."""
    customers = len(ids) - 1
    # A stranger's order shows a day of business, so the means do not depend on who is listed.
    shows_a_day = (orders.nodes == STRANGER) & (options.missing == "zero")
    orders = orders.where((orders.nodes > 0) | shows_a_day)
    calendar = read_dates(_labels(orders.where(~np.isnan(orders.quantities))))
    orders = _without_undated(source, orders, calendar)
    recorded = _by_day(orders.where(~np.isnan(orders.quantities)), calendar)
    is_in_step = all(calendar.days) or _is_even(orders.nodes) or _is_even(recorded.nodes)
    orders = _chosen(source, recorded, calendar, options)
    orders = _added_up(source, orders.where(orders.nodes > 0), ids, calendar)
    observations = np.split(orders.quantities, np.searchsorted(orders.nodes, range(2, len(ids))))
    _require_records(source, observations, ids, options)
    days = None
    if is_in_step and len(orders.occasions) * customers <= _MOST_CELLS:
        days = np.full((len(orders.occasions), customers), np.nan)
        days[orders.days, orders.nodes - 1] = orders.quantities
    if options.missing == "zero":
        observations = _with_zeros(source, days, options)
    elif options.missing is None:
        _warn_of_gaps(source, observations, len(orders.occasions), can_be_zero=days is not None)
    if days is None or not all(calendar.days):
        return History(observations, days)
    labels = [each.label for each in orders.occasions]
    warn_of_quiet_days(source, labels, days, calendar)
    return History(observations, days, labels, calendar.dates(labels))


def _labels(orders: Orders) -> list[str]:
    return [orders.occasions[day].label for day in np.unique(orders.days)]


def _on(orders: Orders, labels: set[str]) -> np.ndarray:
    """Whether each line has one of these labels."""
    return np.array([each.label in labels for each in orders.occasions], dtype=bool)[orders.days]


def _is_even(nodes: np.ndarray) -> bool:
    """Whether all customers who have lines have equally many."""
    return len(set(np.unique(nodes, return_counts=True)[1])) <= 1


def _without_undated(source: str, orders: Orders, calendar: Calendar) -> Orders:
    """Among dated lines, one with no date belongs to no day."""
    if "" not in calendar.days or not any(day.date for day in calendar.days.values()):
        return orders
    del calendar.days[""]
    is_undated = _on(orders, {""}) & ~np.isnan(orders.quantities)
    warn(
        f"{source}: left out: {is_undated.sum():,} line(s) with no date, with a quantity of "
        f"{amount(orders.quantities[is_undated].sum())} in all"
    )
    return orders.where(~is_undated)


def _by_day(orders: Orders, calendar: Calendar) -> Orders:
    """With one occasion for each day that has a line, in the order of their dates if known."""
    used = np.unique(orders.days).tolist()
    if dates := calendar.dates([orders.occasions[day].label for day in used]):
        used = [day for _, day in sorted(zip(dates, used, strict=True))]
    rows, occasions = dict[Hashable, int](), list[Occasion]()
    position = np.zeros(len(orders.occasions), dtype=np.int64)
    for day in used:
        occasion = orders.occasions[day]
        position[day] = rows.setdefault(calendar.days[occasion.label].date or occasion, len(rows))
        if len(occasions) < len(rows):
            occasions.append(occasion)
    return orders._replace(days=position[orders.days], occasions=occasions)


def _chosen(source: str, orders: Orders, calendar: Calendar, options: ReadOptions) -> Orders:
    if not (options.choice_of_days and calendar.days):
        return orders
    chosen = _by_day(orders.where(_on(orders, chosen_labels(source, calendar, options))), calendar)
    count, everyday = len(chosen.occasions), len(orders.occasions)
    note(f"{source}: {count:,} of its {everyday:,} days are among {options.choice_of_days}")
    return chosen


def _added_up(source: str, orders: Orders, ids: Sequence[str], calendar: Calendar) -> Orders:
    """One line for each customer and day, sorted by customer."""
    size = len(orders.occasions) or 1
    cells, cell, lines = np.unique(
        orders.nodes * size + orders.days, return_inverse=True, return_counts=True
    )
    sums: Floats = np.bincount(cell, orders.quantities).astype(float)
    sums = np.where(lines > 1, sums.round(9), sums)  # 0.1 and 0.2 must not overfill 0.3
    totals = Orders(cells // size, cells % size, sums, orders.occasions)
    repeated = totals.where(lines > 1)
    if len(repeated.nodes):
        note(
            f"{source}: {len(cell):,} lines add up to {len(cells):,} orders, "
            "one for each customer and day"
        )
    if no_dates := [label for label in _labels(repeated) if not calendar.days[label].date]:
        name = ids[repeated.nodes[_on(repeated, {no_dates[0]})][0]]
        warn(
            f"{source}: {quoted(name)} has several lines for {quoted(no_dates[0])}, which is no "
            "date; they add up as one day's order, so if they are several days', write the dates"
        )
    return totals


def _require_records(
    source: str, observations: list[Floats], ids: Sequence[str], options: ReadOptions
) -> None:
    lacking = [name for name, each in zip(ids[1:], observations, strict=True) if not len(each)]
    among = f" among {options.choice_of_days}" if options.choice_of_days else ""
    if len(lacking) == len(observations):
        raise InputError(
            f"{source}: the history has no record of {some(lacking[:1])} "
            f"or any other customer{among}"
        )
    if lacking and options.default_demand is not None:
        note(f"{source}: with no record{among}, these take --default-demand: {some(lacking)}")
    elif lacking and options.missing != "zero":
        raise InputError(
            f"{source}: the history has no record of {some(lacking, 1)}{among}; give a mean with "
            "--default-demand, or --missing zero if no record means no order"
        )


def _with_zeros(source: str, days: Floats | None, options: ReadOptions) -> list[Floats]:
    """Fill the gaps in `days`, and return each customer's column."""
    if days is None:
        raise InputError(
            f"{source}: --missing zero needs to know which orders fell on one day; "
            "give the history dates"
        )
    gaps = np.isnan(days)
    is_new = np.asarray(gaps.all(axis=0)) & (options.default_demand is not None)
    days[gaps & ~is_new] = 0
    return [column[:0] if new else column for column, new in zip(days.T, is_new, strict=True)]


def _warn_of_gaps(source: str, observations: list[Floats], days: int, *, can_be_zero: bool) -> None:
    recorded = [each for each in observations if len(each)]
    gaps = [days - len(each) for each in recorded if len(each) < days]
    if not gaps:
        return
    said = (
        f"{source}: {len(gaps):,} customer(s) have no record for some of the {days:,} days "
        f"({sum(gaps):,} in all); a missing day is left out, and only a 0 means no demand"
    )
    zeros = sum(np.count_nonzero(each == 0) for each in recorded)
    if can_be_zero and _GAPS_TO_A_ZERO * zeros < sum(gaps):
        unknown, zero = sum(map(np.mean, recorded)), sum(map(np.sum, recorded)) / days
        said += (
            f". The daily load is then {amount(unknown)}; if no record means no order, it is "
            f"{amount(zero)}: give --missing zero, or else --missing unknown"
        )
    warn(said)
