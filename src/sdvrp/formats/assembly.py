"""From what an instance file holds, and the options, to a Problem."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from sdvrp.checks import Floats, number
from sdvrp.demand import Demand, Fixed, NegativeBinomial, Poisson, Tables
from sdvrp.distances import distance_matrix
from sdvrp.errors import InputError
from sdvrp.formats import units
from sdvrp.formats.history import read_history
from sdvrp.formats.instance import Instance, nearest
from sdvrp.formats.matrix import read_matrix
from sdvrp.formats.options import ReadOptions
from sdvrp.formats.sheets import Sheet, candidates, open_file
from sdvrp.formats.text import located, warn
from sdvrp.problem import Problem
from sdvrp.rules import Rules

_MUCH_MORE_VARIABLE = 2


def assemble(path: Path, whole: Instance, options: ReadOptions, rules: Rules) -> Problem:
    with located(path):
        instance = _first_customers(whole, options.first)
        fleet = _fleet(instance, options)
    demand: Demand
    if options.history:
        demand, unit = _observed(Path(options.history), instance, options, fleet)
    else:
        unit = options.unit or units.unit_for_means(fleet)
        with located(path):
            demand = _law(_means(instance, options, max(fleet)) / unit, options)
    distances = _distances(instance, options)
    with located(path):
        return Problem(
            demand=demand,
            fleet=units.fleet_in_units(fleet, unit),
            coordinates=instance.coordinates,
            geographic=instance.geographic,
            distances=distances,
            ids=instance.ids,
            rules=rules,
            unit=unit,
            name=instance.name,
            read_options=options.saved(),
        )


def _first_customers(instance: Instance, first: int | None) -> Instance:
    customers = len(instance.ids) - 1
    if first and first > customers:
        raise InputError(f"--first is {first}, but there are {customers} customers")
    return instance.select(range(1 + (first or customers)))


def _fleet(instance: Instance, options: ReadOptions) -> dict[float, int | None]:
    fleet = options.vehicles or instance.fleet
    if not fleet:
        raise InputError("the file states no capacity; give --capacity or --fleet")
    number("the capacity", min(fleet), above=True)
    return fleet


def _means(instance: Instance, options: ReadOptions, capacity: float) -> Floats:
    assert instance.means is not None
    means = instance.means[1:]
    if options.rescale is None:
        return means
    low, high = (capacity * end for end in options.rescale)
    spread = np.ptp(means)
    position = (means - means.min()) / spread if spread else np.full(len(means), 0.5)
    return low + position * (high - low)


def _law(means: Floats, options: ReadOptions) -> Demand:
    if options.dispersion is not None:
        return NegativeBinomial(means, options.dispersion)
    return Fixed(means) if options.demand == "fixed" else Poisson(means)


def _observed(
    path: Path, instance: Instance, options: ReadOptions, capacities: Iterable[float]
) -> tuple[Tables, float]:
    """The demand of a history, and the unit in which it is counted."""
    observations = read_history(path, _sheets(path, options), instance.ids, options.decimal)
    unit = options.unit or units.unit_for_history(capacities, observations)
    with located(path):
        tables = units.tables_in_units(observations, unit)
    if tables.dispersion > _MUCH_MORE_VARIABLE:
        warn(
            f"{path}: demand is much more variable than Poisson (its variance is "
            f"{tables.dispersion:.1f} times its mean); the plan allows for that, "
            "but one made from the means alone would not"
        )
    return tables, unit


def _sheets(path: Path, options: ReadOptions) -> list[Sheet]:
    return candidates(path, open_file(path, options.encoding))


def _distances(instance: Instance, options: ReadOptions) -> Floats:
    matrix, rounding = instance.distances, instance.rounding
    if options.matrix:
        path, rounding = Path(options.matrix), None
        matrix = read_matrix(path, _sheets(path, options), instance.ids, options.decimal)
    elif matrix is None:
        assert instance.coordinates is not None
        matrix = distance_matrix(instance.coordinates, geographic=instance.geographic)
    if options.round is not None:
        rounding = nearest if options.round else None
    if rounding:
        matrix.flags.writeable = True
        for row in matrix:  # in place, as a copy of a large matrix would double the memory
            row[:] = rounding(row)
    matrix.flags.writeable = False
    return matrix
