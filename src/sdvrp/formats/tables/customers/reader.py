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
from sdvrp.formats.tables.customers.depot_file import depot_table, with_depots_apart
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
    homes, spare = _homes(depots, table.sheet.source, options)
    customers = [node for node in range(len(ids)) if node not in homes and node not in spare]
    if not customers:
        raise InputError(f"{path}: there is a depot, but no customer")
    nodes = [*homes[:1], *customers, *homes[1:]]
    instance = Instance(
        name=path.stem,
        ids=[ids[node] for node in nodes],
        means=table.means(nodes, homes, label),
        depots=max(len(homes), 1),
        coordinates=table.coordinates(nodes),
        geographic=table.places.geographic,
        needs=table.needs(customers, label),
        rows=nodes,
        rows_in_file=len(ids),
        demand_heading=table.header.cell(table.demand),
        is_table=True,
    )
    own = table if homes else depot_table(options)
    if not homes:
        instance = with_depots_apart(instance, table, label, own)
    if table.times:
        rows = [table.rows[node] for node in customers]
        places = [
            (own.times, own.rows[node]) if own and own.times else None
            for node in homes or range(instance.depots)
        ]
        instance = replace(instance, times=read_times(places, table.times, rows, options))
    if busy := [home for home, node in zip(instance.homes, homes, strict=False) if orders[node]]:
        for home in busy:
            _warn_of_lost_orders(path, instance, home, options)
    elif options.depot is None and table.demand is None and not options.history:
        depots.warn_unless_plain(homes[0], _hours(instance, 0))
    if spare:
        others = some([ids[node] for node in spare])
        warn(f"{table.sheet.source}: left out, as another depot is chosen: {others}")
    table.report_unused(label, depots.flags, customers)
    table.warn_of_slips(instance)
    return instance


def _homes(depots: Depots, source: str, options: ReadOptions) -> tuple[list[int], list[int]]:
    """The rows that are depots, if those are in this table, and the rows to leave out."""
    if not options.depots:
        evidence = "history" if options.history else "demand"
        return depots.infer(evidence, options.first, only_one=options.has_one_depot), []
    found = {name: depots.find(name) for name in options.depots}
    homes = list(dict.fromkeys(node for node in found.values() if node is not None))
    if homes and (lacking := [name for name, node in found.items() if node is None]):
        raise InputError(f"{source}: --depot {quoted(lacking[0])} is no id here, unlike the others")
    return homes, depots.spare(homes)


def _warn_of_lost_orders(path: Path, instance: Instance, home: int, options: ReadOptions) -> None:
    means = instance.means
    lost = "orders in the history are" if means is None else f"demand of {means[home]:g} is"
    cure = "; if it is a customer, give the depot with --depot" if options.depot is None else ""
    warn(
        f"{path}: {quoted(instance.ids[home])} is taken as the depot, so its {lost} ignored"
        f"{_hours(instance, home)}{cure}"
    )


def _hours(instance: Instance, home: int) -> str:
    """What a customer's window does once it is the depot's."""
    if instance.times is None:
        return ""
    opens, closes = instance.times.opens[home], instance.times.closes[home]
    said = f", and no route starts before it opens at {on_a_clock(opens)}" if opens > 0 else ""
    if closes < math.inf:
        said += f", and its deadline of {on_a_clock(closes)} ends every route"
    return said
