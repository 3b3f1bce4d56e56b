"""What the kernels of a timetable work on: the day as arrays, a route, and room to work."""

import math
from collections.abc import Sequence

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.fleet import Vehicle
from sdvrp.model.limits import hours_of
from sdvrp.model.problem import Problem, depot_of
from sdvrp.recourse.convolution import Atom, Outcomes
from sdvrp.recourse.day_kinds import DayKinds
from sdvrp.recourse.timing.drawing import counted_width, draw
from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import Bundle, inline, interpreted
from sdvrp.support.compiled.records import Records, record, records
from sdvrp.support.errors import InputError

TIME_TOLERANCE = 1e-6
CHANCE_TOLERANCE = 1e-9
_MOST_WIDTH, _MOST_CHANCES = 500_000, 30_000_000

# A timing drops rare days, and may merge close ones. Its outlook says what becomes of them.
WORST = 0
"""Dropped days are late, and merged ones take their latest clock: no chance is too high."""
BEST = 1
"""Dropped days are on time, and merged ones take their earliest clock: no chance is too low."""
MEAN = 2
"""Merged days take their mean clock, which leaves the expected times without a bias."""

# In place of a head, for `one_reload`.
PLAIN = -1
"""The band counts all the demand so far."""
RELOADED = -2
"""It has made the one reload that is followed."""
_MOST_HEADS = 100


class Day:
    per_unit: float
    """The minutes to deliver one of the problem's units."""
    reload_time: float
    punctuality: float
    leaves_late: bool
    drives_on_empty: bool


class Hours:
    service: float
    opens: float
    closes: float


class Driver:
    """What a type of vehicle brings to a timetable."""

    capacity: int
    depot: int
    shift: float
    opens: float
    closes: float


class Stop:
    """A visit of the route to time, or the depot after the last. The kernels fill in the times."""

    node: int
    row: int
    """Of its orders on each kind of day."""
    goes_home: bool
    """Its trip ends here, and another follows."""
    asked: float
    """The least chance of being on time that a start must give it."""
    arrival: float
    earliest: float
    """The arrival on the quickest day."""
    waiting: float
    on_time: float
    at_worst: float
    """`on_time` under the worst outlook, kept while the others are tried."""


class Band:
    """The days on which reloads and waits fell alike. On them the clock is linear in the demand."""

    kind: int
    """Of day. Bands are in the order of their kinds."""
    offset: float
    """The clock, less the time spent on the demand so far."""
    reloads: int
    least: int
    """The least demand so far. The chances of it and of each unit more lie from `at` on."""
    width: int
    at: int
    mass: float
    """The sum of its chances. Only merging fills it in."""
    head: int
    """Which of its kind's heads holds the demand that it does not count, if any does."""


class Head:
    """The demand before a wait. The chances that it is at most each value are in `head_sums`."""

    least: int
    width: int


class Trip:
    """The route being timed, and how far its timing has come."""

    stops: int
    capacity: int
    depot: int
    shift: float
    opens: float
    """The vehicle's earliest start. Like the next, it lies within the depot's window."""
    closes: float
    start: float
    negligible: float
    """A chance below this is dropped."""
    room: int
    """Beyond about this many, and those that waits need, bands are merged."""
    most_plain: int
    """Beyond this many plain ones, they are merged in any case."""
    outlook: int
    dropped: float
    """The chance of the days that this drive has dropped so far."""
    unfollowed: float
    """At least the chance of the days with a reload that is not followed."""
    mistimed: float
    """The same, once the drive has passed a stop."""
    doubt: float
    """The most that a drive has dropped or mistimed, from any of the starts that were tried."""
    is_close: bool
    """The dropped days could have turned a comparison."""
    is_cramped: bool
    """Bands were merged, or dropped for want of room."""
    undecided: int
    """How many routes have been counted as late, though no effort settled it."""
    products: int
    """About how many all its timings have taken."""
    side: int
    """The row of `bands` and `chances` that is in use."""
    bands: int
    used: int


class Clockwork(Bundle):
    day: Day
    durations: Floats
    hours: Records[Hours]
    by_kind: DayKinds
    certain_loads: Floats
    """For each kind of day with fixed demand, the demand so far."""
    drawn: Records[Atom]
    """Room for the demand of the visit at hand, on one kind of day."""
    stops: Records[Stop]
    """The route, then the depot. The entries beyond are spare."""
    trip: Trip
    bands: Records[Band]
    chances: Floats
    heads: Records[Head]
    """By kind of day: one for the start, of width 0 if its bands are plain, then one a stop."""
    head_sums: Floats

    @inline
    def demand_at(self, position: int, kind: int) -> Outcomes:
        """The random demand of one of the stops. It lasts until the next call."""
        return draw(self.by_kind, self.stops[position].row, kind, self.trip.negligible, self.drawn)


@inline
def assign(trip: Trip, driver: Driver) -> None:
    """Give the trip its type of vehicle."""
    trip.capacity, trip.depot = driver.capacity, driver.depot
    trip.shift, trip.opens, trip.closes = driver.shift, driver.opens, driver.closes


def drivers(problem: Problem, vehicles: Sequence[Vehicle]) -> Records[Driver]:
    listed = records(Driver, len(vehicles))
    listed[:] = [(x.capacity, depot_of(problem, x), *hours_of(problem, x)) for x in vehicles]
    return listed


@inline
def is_likely(chance: float, punctuality: float) -> bool:
    return chance >= punctuality - CHANCE_TOLERANCE


keeps_punctuality = interpreted(is_likely)


@inline
def is_likely_enough(clock: Clockwork, chance: float, asked: float) -> bool:
    """Every comparison of a timing's chances is made here, so that no close one goes unseen."""
    if abs(chance - asked + CHANCE_TOLERANCE) <= clock.trip.doubt:
        clock.trip.is_close = True
    return is_likely(chance, asked)


@inline
def room_for(bands: int, width: int) -> tuple[int, int]:
    """How many bands and chances a room holds, where demand takes this many values."""
    return bands + 4 * width, min(100 * bands, _MOST_CHANCES) + 256 * width


def clockwork(
    problem: Problem, by_kind: DayKinds, most_stops: int, most_load: float, most_bands: int
) -> Clockwork:
    """Room for routes up to these limits. Its pages take no memory until they are used."""
    day, law = problem.day, problem.demand
    assert day is not None
    hours = records(Hours, len(problem.ids))
    hours["service"], hours["opens"], hours["closes"] = day.service, day.opens, day.closes
    width = _widest_demand(law, by_kind.largest, most_stops, most_load)
    bands, chances = interpreted(room_for)(most_bands, width * len(law.kinds))
    heads = 1 + min(most_stops, _MOST_HEADS) * bool(day.service_per_unit and law.variances.any())
    return Clockwork(
        day=record(
            Day,
            per_unit=day.service_per_unit * problem.unit,
            reload_time=day.reload_time,
            punctuality=day.punctuality,
            leaves_late=day._leaves_late(problem.rules.balance),
            drives_on_empty=problem.rules.recourse == "classical",
        ),
        durations=day.durations,
        hours=hours,
        by_kind=by_kind,
        certain_loads=np.zeros(len(law.kinds)),
        drawn=records(Atom, width),
        stops=records(Stop, 2 * most_stops + 2),
        trip=record(Trip, shift=day.shift, opens=day.opens[0], closes=day.closes[0]),
        bands=records(Band, 2, bands),
        chances=np.empty((2, chances)),
        heads=records(Head, len(law.kinds), heads),
        head_sums=np.empty((len(law.kinds), heads, width if heads > 1 else 0)),
    )


def _widest_demand(law: Demand, largest: int, most_stops: int, most_load: float) -> int:
    """How many values that matter the demand of a route can take, on one kind of day."""
    dispersion, most_load = law.kinds[0].law.dispersion, most_load * law.levels.max()
    width = counted_width(most_load, dispersion)
    if not law.sums_by_mean:
        longest, variances = 1 + largest, [kind.variances for _, kind in law.kinds]
        spread = math.sqrt(np.sort(variances)[:, -most_stops:].sum(axis=1).max() + most_load)
        width = max(min(most_stops * (longest - 1), 20 * spread + 20 * longest), longest)
    if width > _MOST_WIDTH:
        raise InputError("demand spreads over too many units for a timetable; give a larger --unit")
    return int(width) + 2
