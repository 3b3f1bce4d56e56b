"""From what an instance file holds, and the options, to a Problem."""

from pathlib import Path

import numpy as np

from sdvrp.formats import units
from sdvrp.formats.assembly.day import working_day
from sdvrp.formats.assembly.fleet import at_hand, chosen_fleet, with_stated_routes
from sdvrp.formats.assembly.needs import needs_of
from sdvrp.formats.ids import some
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.options.values import levels_and_chances
from sdvrp.formats.tables.customers.clues import require_headings
from sdvrp.formats.tables.history.busy_days import warn_of_few_days
from sdvrp.formats.tables.history.reader import observed_demand
from sdvrp.formats.tables.matrix.reader import read_distances
from sdvrp.formats.text import located, note, warn
from sdvrp.model.demand import Demand, Fixed, Mixture, NegativeBinomial, Poisson
from sdvrp.model.problem import Problem
from sdvrp.model.rules import Rules
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError


def assemble(path: Path, whole: Instance, options: ReadOptions, rules: Rules) -> Problem:
    if not whole.is_table:
        require_headings(path, [], options)
        if options.depot is not None:
            raise InputError(f"{path}: a benchmark file states its depot, so --depot cannot apply")
    with located(path):
        instance = first_customers(whole, options.first)
    fleet = chosen_fleet(path, instance, options)
    capacities, settings = at_hand(fleet), options.saved()
    if options.history:
        demand, unit, model = observed_demand(Path(options.history), instance, options, capacities)
        settings["history_model"] = model  # a saved plan that lacks it is of independent customers
    else:
        unit = options.unit or units.unit_for_means(capacities)
        with located(path):
            means = _means(instance, options, max(capacities)) * (options.growth or 1) / unit
            demand = _at_stated_levels(means, options)
        if instance.is_table and not options.unit and options.demand != "fixed":
            _warn_of_fractions(path, means, unit)
    distances, day = _distances(path, instance, options), working_day(path, instance, options)
    roads, needs = options.roads(), needs_of(instance, fleet, unit)
    with located(path):
        problem = Problem(
            demand=demand,
            fleet=units.fleet_in_units(fleet, unit),
            coordinates=instance.coordinates,
            geographic=instance.geographic,
            distances=distances,
            roads=roads,
            minimise=options.minimise or "distance",
            distance_unit=options.unit_of_matrix,
            ids=instance.ids,
            depots=instance.depots,
            rules=with_stated_routes(path, whole, options, rules),
            day=day,
            **needs,
            unit=unit,
            name=instance.name,
            read_options=settings,
        )
    is_at_stake = day is not None or len(demand.kinds) > 1
    if demand.days is not None and settings["history_model"] != "independent" and is_at_stake:
        warn_of_few_days(options.history, len(demand.days), problem)
    if idle := [problem.ids[node] for node in problem.customers if not problem.means[node]]:
        warn(f"{path}: visited, though without demand: {some(idle)}; remove a row to skip it")
    return problem


def _distances(path: Path, instance: Instance, options: ReadOptions) -> Floats | None:
    """None where the problem measures them itself, in kilometres."""
    if options.has_roads:
        return None
    if options.matrix or instance.distances is not None or not instance.geographic:
        return read_distances(instance, options)
    if not (options.durations and options.minimise == "time"):
        note(
            f"{path}: distances are straight lines, and real roads are longer; "
            "--map, --osrm or --matrix gives those of the roads"
        )
    return read_distances(instance, options) if options.round or instance.rounding else None


def _warn_of_fractions(path: Path, means: Floats, unit: float) -> None:
    """Demand comes in whole units, so a mean of 0.2 is nothing on most days, and 1 on the rest."""
    if 2 * np.count_nonzero((means > 0) & (means < 1)) > np.count_nonzero(means):
        warn(
            f"{path}: most orders are below one unit of {unit:g}, so each is taken as a whole "
            "unit on some days and nothing on the others; if orders come in smaller parts, "
            f"give their size, as in --unit {unit / 100:g}"
        )


def first_customers(instance: Instance, first: int | None) -> Instance:
    customers = instance.size
    if first and first > customers:
        raise InputError(f"--first is {first}, but there are {customers} customers")
    return instance.select([*range(1 + (first or customers)), *instance.homes[1:]])


def _means(instance: Instance, options: ReadOptions, capacity: float) -> Floats:
    assert instance.means is not None
    means = instance.means[instance.customers]
    if options.rescale is None:
        return means
    low, high = (capacity * end for end in options.rescale)
    spread = np.ptp(means)
    position = (means - means.min()) / spread if spread else np.full(len(means), 0.5)
    return low + position * (high - low)


def _at_stated_levels(means: Floats, options: ReadOptions) -> Demand:
    stated = levels_and_chances("day_levels", options.day_levels or "1:1")
    kinds = [(chance, _law(level * means, options)) for level, chance in stated]
    return Mixture(kinds) if len(kinds) > 1 else kinds[0][1]


def _law(means: Floats, options: ReadOptions) -> Demand:
    if options.dispersion is not None:
        return NegativeBinomial(means, options.dispersion)
    return Fixed(means) if options.demand == "fixed" else Poisson(means)
