"""The vehicles of a problem: those that the options give, or else the instance's own."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sdvrp.formats.assembly.needs import with_loads_and_skills
from sdvrp.formats.detection import read_fleet_file
from sdvrp.formats.instance import Instance
from sdvrp.formats.options.fleets import StatedVehicle, as_types, stated_vehicles
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.text import located, note, warn
from sdvrp.model.rules import Rules
from sdvrp.support.checks import number
from sdvrp.support.errors import InputError


def chosen_fleet(path: Path, instance: Instance, options: ReadOptions) -> Sequence[StatedVehicle]:
    source, fleet = path, instance.fleet
    if isinstance(options.fleet, Path):
        source, fleet = options.fleet, read_fleet_file(options.fleet, instance, options)
    elif options.fleet is not None:
        fleet = stated_vehicles(options.fleet)
    elif options.capacity is not None:
        fleet = [StatedVehicle(options.capacity)]
    if not fleet:
        raise InputError(f"{source}: the file states no capacity; give --capacity or --fleet")
    with located(source):
        if not (capacities := at_hand(fleet)):
            raise InputError("the fleet has no vehicle: every count is 0")
        number("the capacity", min(capacities), above=True)
    if options.limits:
        fleet = with_loads_and_skills(path, instance, fleet, options)
    if options.timed is False and any(each.holding(1)._has_hours for each in fleet):
        warn(f"{source}: with --no-timed, the vehicles' own hours are ignored")
        fleet = [each.limited(shift=None, opens=None, closes=None) for each in fleet]
    if _has_costs(instance.fleet) and not _has_costs(fleet) and options.vehicle_costs is None:
        warn(f"{path}: its vehicles are replaced, so their costs are ignored")
    if options.vehicle_costs is False and _has_costs(fleet):
        warn(f"{source}: the vehicles' costs are ignored; --vehicle-costs counts them")
        return as_types(each._replace(fixed_cost=0, rate=1) for each in fleet)
    return fleet


def with_stated_routes(path: Path, whole: Instance, options: ReadOptions, rules: Rules) -> Rules:
    """A scenario file's number of routes, which holds for its own scenarios and vehicles."""
    limits = rules.min_vehicles, rules.max_vehicles
    if whole.routes is None or any(each is not None for each in limits):
        return rules
    is_own = bool(options.history) and Path(options.history or "").resolve() == path.resolve()
    if not is_own or options.capacity or options.fleet or options.first:
        warn(f"{path}: ignored: N_VEHICLES, as it is for the file's own scenarios and vehicles")
        return rules
    note(
        f"{path}: a plan has exactly {whole.routes} routes, as N_VEHICLES says; "
        "--min-vehicles and --max-vehicles set other limits"
    )
    return replace(rules, min_vehicles=whole.routes, max_vehicles=whole.routes)


def at_hand(fleet: Sequence[StatedVehicle]) -> list[float]:
    """The capacities of which there is a vehicle."""
    return list(dict.fromkeys(each.capacity for each in fleet if each.available != 0))


def _has_costs(fleet: Sequence[StatedVehicle]) -> bool:
    return any(each.has_costs for each in fleet)
