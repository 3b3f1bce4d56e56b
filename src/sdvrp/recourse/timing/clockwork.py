"""What the kernels of a timetable work on: the day as arrays, a route, and room to work."""

import math
from typing import NamedTuple

import numpy as np

from sdvrp.model.demand import Fixed, NegativeBinomial, Tables
from sdvrp.model.problem import Problem
from sdvrp.recourse.convolution import Atom
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline, interpreted
from sdvrp.support.compiled.records import Records, record, records
from sdvrp.support.errors import InputError

TIME_TOLERANCE = 1e-6
CHANCE_TOLERANCE = 1e-9
_MOST_WIDTH, _MOST_CHANCES = 500_000, 30_000_000


class Day:
    per_unit: float
    """The minutes to deliver one of the problem's units."""
    reload_time: float
    shift: float
    punctuality: float
    drives_on_empty: bool
    dispersion: float
    """Variance over mean: 0 for fixed demand, and −1 where tables give the demand."""


class Hours:
    service: float
    opens: float
    closes: float


class Stop:
    """A visit of the route to time, or the depot after the last. The kernels fill in the times."""

    node: int
    load: float
    first_atom: int
    """Where its demand lies among the atoms, if tables give it."""
    end_atom: int
    no_demand: float
    variance: float
    arrival: float
    waiting: float
    on_time: float


class Band:
    """The days on which reloads and waits fell alike. On them the clock is linear in the demand."""

    offset: float
    """The clock, less the time spent on the demand so far."""
    reloads: int
    least: int
    """The least demand so far. The chances of it and of each unit more lie from `at` on."""
    width: int
    at: int


class Trip:
    """The route being timed, and how far its timing has come."""

    stops: int
    capacity: int
    start: float
    negligible: float
    """A chance below this is dropped, and so counts as late."""
    gives_up: bool
    """End at the first visit that breaks the rule."""
    rounds_up: bool
    """Bands that must be merged take the latest of their clocks, and not the mean."""
    merged: bool
    side: int
    """The row of `bands` and `chances` that is in use."""
    bands: int
    used: int
    certain_load: float
    """Under fixed demand, the demand so far."""
    kept: float
    """The chance of all the days that have not been dropped."""


class Clockwork(NamedTuple):
    day: Day
    durations: Floats
    hours: Records[Hours]
    atoms: Records[Atom]
    drawn: Records[Atom]
    """The demand of the visit at hand, under a law."""
    stops: Records[Stop]
    """The route, then the depot. The entries beyond are spare."""
    trip: Trip
    bands: Records[Band]
    chances: Floats


@inline
def is_likely(chance: float, punctuality: float) -> bool:
    return chance >= punctuality - CHANCE_TOLERANCE


keeps_punctuality = interpreted(is_likely)


def clockwork(
    problem: Problem, atoms: Records[Atom], most_stops: int, most_load: float, most_bands: int
) -> Clockwork:
    """Room for routes up to these limits. With more bands, clocks are rounded."""
    day, law = problem.day, problem.demand
    assert day is not None
    dispersion = law.dispersion if isinstance(law, NegativeBinomial) else 1.0
    dispersion = {Fixed: 0.0, Tables: -1.0}.get(type(law), dispersion)
    hours = records(Hours, len(problem.ids))
    hours["service"], hours["opens"], hours["closes"] = day.service, day.opens, day.closes
    width = _widest_demand(problem, most_stops, most_load, dispersion)
    bands = 4 * width + most_bands
    return Clockwork(
        day=record(
            Day,
            per_unit=day.service_per_unit * problem.unit,
            reload_time=day.reload_time,
            shift=day.shift,
            punctuality=day.punctuality,
            drives_on_empty=problem.rules.recourse == "classical",
            dispersion=dispersion,
        ),
        durations=day.durations,
        hours=hours,
        atoms=atoms,
        drawn=records(Atom, width),
        stops=records(Stop, 2 * most_stops + 2),
        trip=record(Trip, rounds_up=True),
        bands=records(Band, 2, bands),
        chances=np.empty(
            (2, min(100 * most_bands, _MOST_CHANCES) + 256 * width)
        ),  # untouched pages take no memory
    )


def _widest_demand(problem: Problem, most_stops: int, most_load: float, dispersion: float) -> int:
    """How many values the demand of a route can take with a chance that matters."""
    if isinstance(problem.demand, Tables):
        longest = sorted(map(len, problem.demand.probabilities))[-most_stops:]
        spread = math.sqrt(np.sort(problem.demand.variances)[-most_stops:].sum() + most_load)
        width = min(sum(longest), 20 * spread + 20 * longest[-1])
    else:
        width = 20 * math.sqrt(dispersion * most_load) + 50 * dispersion
    if width > _MOST_WIDTH:
        raise InputError("demand spreads over too many units for a timetable; give a larger --unit")
    return int(width) + 2
