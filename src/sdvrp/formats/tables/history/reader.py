"""From a table of past orders to each customer's demand, and the days for a replay."""

from collections.abc import Iterable
from pathlib import Path

from sdvrp.formats import units
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables.companions import is_pipe, open_tables
from sdvrp.formats.tables.history.busy_days import tell_of_kinds
from sdvrp.formats.tables.history.days import History, daily_totals
from sdvrp.formats.tables.history.layouts import find_layout
from sdvrp.formats.tables.history.orders import read_orders
from sdvrp.formats.tables.history.remarks import tell_of_layout
from sdvrp.formats.text import located, quoted, warn
from sdvrp.model.demand import Demand
from sdvrp.model.history.laws import law_of_history, own_tables

_MUCH_MORE_VARIABLE = 2


def observed_demand(
    path: Path, instance: Instance, options: ReadOptions, capacities: Iterable[float]
) -> tuple[Demand, float, str]:
    """The demand of a history, the unit in which it is counted, and the model that was used."""
    history = read_history(path, instance, options)
    observations = [each for each in history.observations if len(each)]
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
    model = options.history_model or ("levels" if history.has_days else "independent")
    scale = (options.growth or 1) / unit
    with located(path):
        if options.growth or len(observations) < len(history.observations):
            grown = (each * scale for each in history.observations)
            tables = own_tables(grown, (options.default_demand or 0) * scale)
        if history.days is not None:
            days = history.days * (options.growth or 1) / unit
            tables = tables._on_days(days, history.labels, history.dates)
        law = law_of_history(tables, model)
    if model == "levels":
        tell_of_kinds(path, law)
    return law, unit, model


def read_history(path: Path, instance: Instance, options: ReadOptions) -> History:
    ids = instance.ids[: 1 + instance.size]
    sheet, header, layout = find_layout(path, open_tables(path, options), ids, options.headings)
    tell_of_layout(sheet, header, layout, options.headings)
    orders = read_orders(sheet, header, layout, ids, options.decimal)
    # The customers' reader says so itself, where it can look into the history beforehand.
    is_told = instance.is_table and instance.rows[0] is not None and not is_pipe(path)
    if not is_told and (orders.quantities[orders.nodes == 0] > 0).any():
        warn(f"{sheet.source}: {quoted(ids[0])} is the depot, so its orders are ignored")
    history = daily_totals(sheet.source, orders, ids, options)
    is_by_day = bool(history.labels) or not layout.is_long
    return history._replace(has_days=history.days is not None and is_by_day)
