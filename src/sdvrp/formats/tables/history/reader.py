"""From a table of past orders to each customer's demand, and the days for a replay."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from sdvrp.formats import units
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables.companions import is_pipe, open_tables
from sdvrp.formats.tables.history.days import History, daily_totals
from sdvrp.formats.tables.history.layouts import find_layout
from sdvrp.formats.tables.history.orders import read_orders
from sdvrp.formats.tables.history.remarks import tell_of_layout
from sdvrp.formats.text import located, quoted, warn
from sdvrp.model.demand import MAX_TABLE_DEMAND, Tables
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_MUCH_MORE_VARIABLE = 2
_NEGLIGIBLE = 1e-15


def observed_demand(
    path: Path, instance: Instance, options: ReadOptions, capacities: Iterable[float]
) -> tuple[Tables, float]:
    """The demand of a history, and the unit in which it is counted."""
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
    if options.default_demand is not None and len(observations) < len(history.observations):
        tables = _with_newcomers(tables, history.observations, options.default_demand, unit)
    if history.days is not None:
        tables = tables._on_days(history.days / unit, history.labels, history.dates)
    return tables, unit


def read_history(path: Path, instance: Instance, options: ReadOptions) -> History:
    ids = instance.ids
    sheet, header, layout = find_layout(path, open_tables(path, options), ids, options.headings)
    tell_of_layout(sheet, header, layout, options.headings)
    orders = read_orders(sheet, header, layout, ids, options.decimal)
    # The customers' reader says so itself, where it can look into the history beforehand.
    is_told = instance.is_table and instance.rows[0] is not None and not is_pipe(path)
    if not is_told and (orders.quantities[orders.nodes == 0] > 0).any():
        warn(f"{sheet.source}: {quoted(ids[0])} is the depot, so its orders are ignored")
    return daily_totals(sheet.source, orders, ids, options)


def _with_newcomers(
    recorded: Tables, observations: Sequence[Floats], mean: float, unit: float
) -> Tables:
    """With a Poisson table for each customer who has no observations."""
    from scipy.stats import poisson

    law = poisson(mean / unit)
    largest = law.isf(_NEGLIGIBLE) if mean else 0
    if not largest <= MAX_TABLE_DEMAND:
        raise InputError(
            f"--default-demand {mean:g} may come to over {MAX_TABLE_DEMAND:,} units of {unit:g}; "
            "give a larger --unit"
        )
    default, tables = law.pmf(np.arange(largest + 1)), iter(recorded.probabilities)
    return Tables(next(tables) if len(each) else default for each in observations)
