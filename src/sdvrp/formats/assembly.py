"""From what an instance file holds, and the options, to a Problem."""

from pathlib import Path

import numpy as np

from sdvrp.checks import Floats, number
from sdvrp.demand import Demand, Fixed, NegativeBinomial, Poisson
from sdvrp.errors import InputError
from sdvrp.formats import units
from sdvrp.formats.history import observed_demand
from sdvrp.formats.instance import Instance
from sdvrp.formats.matrix import read_distances
from sdvrp.formats.options import ReadOptions
from sdvrp.formats.text import located
from sdvrp.problem import Problem
from sdvrp.rules import Rules


def assemble(path: Path, whole: Instance, options: ReadOptions, rules: Rules) -> Problem:
    with located(path):
        instance = _first_customers(whole, options.first)
        fleet = _fleet(instance, options)
    demand: Demand
    if options.history:
        demand, unit = observed_demand(Path(options.history), instance, options, fleet)
    else:
        unit = options.unit or units.unit_for_means(fleet)
        with located(path):
            demand = _law(_means(instance, options, max(fleet)) / unit, options)
    distances = read_distances(instance, options)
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
