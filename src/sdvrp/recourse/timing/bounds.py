"""Bounds on a route's chances of being late, which settle most routes without `propagation`.

They start from the day on which nobody orders anything. Only a route's first reload is followed,
and a second may do anything. Tables have no closed form, and get Cantelli's inequality instead.
"""

import math

from sdvrp.model.problem import Problem
from sdvrp.recourse.curves import Curves, look_up, tabulate
from sdvrp.recourse.day_kinds import DayKinds, Form
from sdvrp.recourse.failures import failures_at_visit
from sdvrp.recourse.timing.clockwork import TIME_TOLERANCE, Clockwork
from sdvrp.recourse.timing.propagation import by_way_of_depot
from sdvrp.recourse.timing.starts import earliest_start
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, records

LATE, UNSURE, PUNCTUAL = -1, 0, 1
_INTERPOLATION_ERROR = 1e-4
_STARTS_TO_TRY = 8


class Mark:
    """A stop's figures. All but the last four are sums over the route so far."""

    load: float
    variance: float
    waited: float
    reloaded: float
    untracked: float
    """At least the chance of the reloads that are not followed."""
    hurried: float
    """At least the chance of a reload that saves time."""
    type1: float
    type1_delay: float
    type2: float
    type2_delay: float


class Risks(Bundle):
    form: Form
    """Of the demand on every kind of day. If it is certain on any, there are no bounds."""
    dispersion: float
    one_load: Curves
    """For each type of vehicle, the chance that demand reaches its capacity."""
    two_loads: Curves
    marks: Records[Mark]
    """By kind of day and stop."""


def risks(problem: Problem, by_kind: DayKinds, greatest_load: float, most_stops: int) -> Risks:
    law, capacities = problem.demand.kinds[0].law, [each.capacity for each in problem.vehicles]
    busiest = greatest_load * problem.demand.levels.max()
    one_load, two_loads = (
        tabulate(law, "first-failure", [(loads * each, busiest) for each in capacities])
        for loads in (1, 2)
    )
    marks = records(Mark, len(by_kind.kinds), most_stops + 1)
    return Risks(Form(by_kind.kinds["form"].min()), law.dispersion, one_load, two_loads, marks)


@kernel
def judge(clock: Clockwork, risks: Risks, vehicle: int) -> int:
    """Whether the route keeps the rule, where the bounds show it. Its demand must be random."""
    for kind in range(len(risks.marks)):
        _mark_reloads(clock, risks, vehicle, kind)
    start = low = high = earliest_start(clock, clock.stops[0].node)
    for tries in range(_STARTS_TO_TRY):
        windows, shift = _judge_from(clock, risks, start)
        if tries == 0:  # from `high` on, nobody waits
            high += risks.marks[0, clock.trip.stops - 1].waited
        # A later start never helps a window, and never hurts the shift.
        if (windows == LATE and (shift == LATE or tries == 0)) or (shift == LATE and start >= high):
            return LATE
        if windows + shift == 2 * PUNCTUAL or windows == shift or low >= high:
            return min(windows, shift)
        low, high = (start, high) if shift < windows else (low, start)
        start = high if tries == 0 else (low + high) / 2
    return UNSURE


@inline
def _mark_reloads(clock: Clockwork, risks: Risks, vehicle: int, kind: int) -> None:
    once, twice = risks.one_load.of(vehicle), risks.two_loads.of(vehicle)
    load = variance = reloaded = hurried = g_before = h_before = 0.0
    clock.stops[clock.trip.stops].node, has_short_cut = clock.trip.depot, False
    for position in range(clock.trip.stops):
        stop, onward = clock.stops[position], clock.stops[position + 1].node
        order, mark = clock.by_kind.orders[stop.row, kind], risks.marks[kind, position]
        load, variance = load + order.load, variance + order.variance
        mark.type1 = mark.type2 = mark.untracked = 0.0
        mark.type1_delay = by_way_of_depot(clock, stop.node, stop.node)
        mark.type2_delay = (
            by_way_of_depot(clock, stop.node, onward) - clock.durations[stop.node, onward]
        )
        if risks.form == Form.TABLE:
            mark.untracked = _exceeding(risks, clock.trip.capacity - 1.0, load, variance)[1]
        elif load > once.safe_load:
            g, h = look_up(risks.one_load.table, once, load)
            g, h = (g - h, 0.0) if clock.day.drives_on_empty else (g, h)
            mark.type1, type2 = failures_at_visit(g_before, h_before, g, h, order.no_demand)
            mark.type2, mark.untracked = (
                type2 if onward != clock.trip.depot else 0.0,
                look_up(risks.two_loads.table, twice, load)[0],
            )
            g_before, h_before = g, h
        if mark.type2_delay < 0 and not clock.day.drives_on_empty:
            hurried, has_short_cut = hurried + mark.type2, True
        reloaded += mark.type1 + mark.type2
        mark.load, mark.variance, mark.reloaded = load, variance, reloaded
        mark.hurried = hurried + mark.untracked * has_short_cut


@kernel
def _judge_from(clock: Clockwork, risks: Risks, start: float) -> tuple[int, int]:
    """The verdicts on the windows, the depot's included, and on the shift."""
    time, node, waited, windows = start, clock.trip.depot, 0.0, PUNCTUAL
    for position in range(clock.trip.stops + 1):
        onward = clock.stops[position].node
        time += clock.hours[node].service + clock.durations[node, onward]
        node, hours = onward, clock.hours[onward]
        closes = clock.trip.closes if node == clock.trip.depot else hours.closes
        if closes < math.inf and windows != LATE:
            windows = min(windows, _judge_arrival(clock, risks, position, closes - time))
        if node != clock.trip.depot and time < hours.opens:
            waited, time = waited + hours.opens - time, hours.opens
        for kind in range(len(risks.marks)):
            risks.marks[kind, position].waited = waited
    return windows, _judge_arrival(clock, risks, clock.trip.stops, start + clock.trip.shift - time)


@kernel
def _judge_arrival(clock: Clockwork, risks: Risks, position: int, spare: float) -> int:
    """At a stop that an empty day reaches with this time to spare."""
    spare, allowed = spare + TIME_TOLERANCE, 1 - clock.day.punctuality
    if position == 0 or spare == math.inf:
        return PUNCTUAL if spare >= 0 else LATE
    least = most = 0.0
    for kind in range(len(risks.marks)):
        marks, chance = risks.marks[kind, :], clock.by_kind.kinds[kind].chance
        low, high = (1.0, 1.0) if spare < 0 else _lateness(clock, risks, marks, position, spare)
        least += chance * max(low - marks[position - 1].hurried, 0.0)
        most += chance * min(high + marks[position - 1].untracked, 1.0)
    if least > allowed + _INTERPOLATION_ERROR:
        return LATE
    return PUNCTUAL if most < allowed - _INTERPOLATION_ERROR else UNSURE


@inline
def _lateness(
    clock: Clockwork, risks: Risks, marks: Records[Mark], position: int, spare: float
) -> tuple[float, float]:
    """The least and the greatest chance of arriving late, if no reload but the first counted."""
    last, per_unit, surely, longest = marks[position - 1], clock.day.per_unit, 0.0, 0.0
    after_a_load = spare + last.waited - marks[0].waited - per_unit * clock.trip.capacity
    for earlier in range(position - 1, -1, -1):
        mark = marks[earlier]
        if not mark.reloaded:
            break
        slack = min(spare + last.waited - mark.waited, after_a_load)  # waiting absorbs a delay
        for chance, delay in ((mark.type1, mark.type1_delay), (mark.type2, mark.type2_delay)):
            surely += chance * (delay > slack)
            longest = max(longest, delay * (delay <= slack))
    if not per_unit:
        return surely, surely
    # The demand delays the clock from the start, and anew from each stop at which it waits.
    least, without_reloads, with_delay, load, variance = surely, last.reloaded, surely, 0.0, 0.0
    for anchor in range(position):
        mark = marks[anchor]
        if anchor == 0 or mark.waited > marks[anchor - 1].waited:
            units = (spare + last.waited - mark.waited) / per_unit
            low, high = _exceeding(risks, units, last.load - load, last.variance - variance)
            least = max(least, low, surely + low - last.reloaded - last.untracked)
            without_reloads += high if anchor else max(high - last.reloaded, 0.0)
            if longest:
                units -= longest / per_unit
                high = _exceeding(risks, units, last.load - load, last.variance - variance)[1]
            with_delay += high
        load, variance = mark.load, mark.variance
    return least, min(without_reloads, with_delay)


@inline
def _exceeding(risks: Risks, units: float, load: float, variance: float) -> tuple[float, float]:
    if risks.form == Form.COUNTED:
        return edgeworth_tail(units, load, risks.dispersion)
    beyond, below = math.floor(units) + 1 - load, load - math.floor(units)
    return (
        below**2 / (variance + below**2) if below > 1e-9 else 0.0,
        variance / (variance + beyond**2) if beyond > 1e-9 else 1.0,
    )


@kernel
def edgeworth_tail(units: float, mean: float, dispersion: float) -> tuple[float, float]:
    """Bounds on the chance that Poisson or negative binomial demand exceeds so many units."""
    if units < 0 or mean < 1e-9:
        return (1.0, 1.0) if units < 0 else (0.0, 1e-9)
    deviation = math.sqrt(dispersion * mean)
    z, skew = (
        (math.floor(min(units, 1e15)) + 0.5 - mean) / deviation,
        (2 * dispersion - 1) / deviation,
    )
    chance = math.erfc(z / math.sqrt(2)) / 2
    chance += skew / 6 * (z**2 - 1) * math.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
    error = skew**2 / 12  # above the series' next terms, as a test confirms
    return max(chance - error, 0.0), min(chance + error, 1 / (1 + z**2) if z > 0 else 1.0)
