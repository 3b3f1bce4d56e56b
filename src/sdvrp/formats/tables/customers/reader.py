"""A planner's table of customers: id, a place, and a mean demand."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sdvrp.formats.ids import some
from sdvrp.formats.instance import Instance, Offer
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.options.times import on_a_clock
from sdvrp.formats.tables.customers.clues import require_headings
from sdvrp.formats.tables.customers.depot_file import depot_table, with_depot_apart
from sdvrp.formats.tables.customers.depot_row import Depots
from sdvrp.formats.tables.customers.place_table import PlaceTable
from sdvrp.formats.tables.sheets import Sheet
from sdvrp.formats.tables.times.reader import read_times
from sdvrp.formats.text import quoted, warn
from sdvrp.support.errors import InputError


def read_customers(
    path: Path, sheets: Sequence[Sheet], options: ReadOptions, offer: Offer | None
) -> Instance:
    """Without an offer, what they need of a vehicle is not read."""
    require_headings(path, sheets, options)
    table = PlaceTable(path, sheets, options, offer, needs_demand=not options.history)
    label = table.gather()
    ids = [str(row.cell(label)) for row in table.rows]
    orders = table.orders(ids)
    depots = Depots(table.header, table.rows, label, orders)
    depot: int | None
    if options.depot is None:
        depot, spare = depots.infer("history" if options.history else "demand", options.first), []
    else:
        depot = depots.find(str(options.depot))
        spare = depots.spare(depot)
    customers = [node for node in range(len(ids)) if node != depot and node not in spare]
    if not customers:
        raise InputError(f"{path}: there is a depot, but no customer")
    nodes = customers if depot is None else [depot, *customers]
    instance = Instance(
        name=path.stem,
        ids=[ids[node] for node in nodes],
        means=table.means(nodes, depot, label),
        coordinates=table.coordinates(nodes),
        geographic=table.places.geographic,
        needs=table.needs(customers, label),
        rows=nodes,
        rows_in_file=len(ids),
        demand_heading=table.header.cell(table.demand),
        is_table=True,
    )
    home = depot_table(options) if depot is None else table
    if depot is None:
        instance = with_depot_apart(instance, table, label, home)
    if table.times:
        own = (home.times, home.rows[depot or 0]) if home and home.times else None
        rows = [table.rows[node] for node in customers]
        instance = replace(instance, times=read_times(own, table.times, rows, options))
    if depot is not None and orders[depot]:
        _warn_of_lost_orders(path, instance, options)
    elif options.depot is None and table.demand is None and not options.history:
        depots.warn_unless_plain(depot, _hours(instance))
    if spare:
        others = some([ids[node] for node in spare])
        warn(f"{table.sheet.source}: left out, as another depot is chosen: {others}")
    table.report_unused(label, depots.flags, customers)
    table.warn_of_slips(instance)
    return instance


def _warn_of_lost_orders(path: Path, instance: Instance, options: ReadOptions) -> None:
    means = instance.means
    lost = "orders in the history are" if means is None else f"demand of {means[0]:g} is"
    cure = "; if it is a customer, give the depot with --depot" if options.depot is None else ""
    warn(
        f"{path}: {quoted(instance.ids[0])} is taken as the depot, so its {lost} ignored"
        f"{_hours(instance)}{cure}"
    )


def _hours(instance: Instance) -> str:
    """What a customer's window does once it is the depot's."""
    if instance.times is None:
        return ""
    opens, closes = instance.times.opens[0], instance.times.closes[0]
    said = f", and no route starts before it opens at {on_a_clock(opens)}" if opens > 0 else ""
    if closes < math.inf:
        said += f", and its deadline of {on_a_clock(closes)} ends every route"
    return said
