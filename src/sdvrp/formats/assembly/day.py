"""From the times that the files state, and the options, to a WorkingDay."""

from pathlib import Path
from typing import Any

import numpy as np

from sdvrp.formats.instance import Instance
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.options.times import DAY, on_a_clock
from sdvrp.formats.stated_times import StatedTimes
from sdvrp.formats.tables.matrix.durations import read_durations
from sdvrp.formats.text import quoted, warn
from sdvrp.model.working_day import WorkingDay
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_AS_GIVEN = ("speed", "service_per_unit", "reload_time", "shift", "punctuality", "leave")


def working_day(path: Path, instance: Instance, options: ReadOptions) -> WorkingDay | None:
    if not (options.has_day or instance.times):
        return None
    times = instance.times or StatedTimes.of(np.full((len(instance.ids), 3), np.nan))
    given = options.saved()
    if options.clock and not instance.is_table:
        warn(f"{path}: --clock is for tables; a benchmark file's times are taken as minutes")
    if instance.is_table and not options.has_driving_times:
        unit = "kilometre" if instance.geographic and not options.matrix else "unit of distance"
        warn(f"{path}: each {unit} is taken to need a minute; give --speed or --durations")
    limits: dict[str, Any] = {"shift": times.shift}
    limits |= {name: given[name] for name in _AS_GIVEN if name in given}
    return WorkingDay(
        durations=read_durations(instance, options),
        service=_service(path, instance, times, given.get("service")),
        opens=_opens(path, instance, times, given.get("depart")),
        closes=np.where(np.isnan(times.closes), np.inf, times.closes),
        **limits,
    )


def _service(path: Path, instance: Instance, times: StatedTimes, given: float | None) -> Floats:
    if (times.service[instance.homes] > 0).any():
        warn(f"{path}: the depot's service time is ignored; --reload-time gives that of a reload")
    blank = np.isnan(times.service)
    if given is not None and not blank[instance.customers].any():
        warn(f"{path}: every customer states a service time, so --service changes none")
    return np.where(blank, times.usual_service if given is None else given, times.service)


def _opens(path: Path, instance: Instance, times: StatedTimes, depart: float | None) -> Floats:
    opens, customers = np.nan_to_num(times.opens), instance.customers
    has_windows = opens[customers].any() or np.isfinite(times.closes[customers]).any()
    for home in instance.homes:
        depot = "the depot" + f" {quoted(instance.ids[home])}" * (instance.depots > 1)
        if depart is not None:
            opens[home] = depart + DAY * (depart <= times.night_ends)
            if opens[home] > times.closes[home]:
                raise InputError(
                    f"{path}: --depart is {on_a_clock(depart)}, "
                    f"but {depot} closes at {on_a_clock(times.closes[home])}"
                )
        elif np.isnan(times.opens[home]) and has_windows:
            warn(
                f"{path}: customers have windows, but {depot} states no opening, so routes may "
                "start from midnight on; --depart gives the earliest start"
            )
    return opens
