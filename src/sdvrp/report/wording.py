"""How names and figures are written, the same in a terminal, a plot and a page."""

import math
import unicodedata
from collections.abc import Callable

from sdvrp.formats.plans.labels import measure_name, rounded_down, time_of_day, window_ends
from sdvrp.formats.plans.vehicles import is_named
from sdvrp.model.plan import cut_into_trips
from sdvrp.model.problem import Problem
from sdvrp.model.result import PricedRoute, PricedVisit

# Characters that would move the cursor, break the line or reverse the text that follows.
_UNSAFE_CATEGORIES = {"Cc", "Cs", "Zl", "Zp"}
_UNSAFE_CHARACTERS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\ufffe\uffff"


def plain(text: str) -> str:
    """A user's text, with a space for each control character."""
    return "".join(
        " " if each in _UNSAFE_CHARACTERS or unicodedata.category(each) in _UNSAFE_CATEGORIES
        else each
        for each in text
    )  # fmt: skip


def figure(value: float, decimals: int = 2) -> str:
    """A cost or a length."""
    return f"{value:z,.{decimals}f}" if math.isfinite(value) else "none"


def quantity(problem: Problem, stored: float) -> str:
    """A demand or a capacity in the user's own units."""
    value = stored * problem.unit
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def percent(fraction: float) -> str:
    """A share or a probability. Only certainty reads as 0% or 100%."""
    if 1e-12 < fraction < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= fraction < 1 - 1e-12 else f"{fraction:z.0%}"


def chance(on_time: float, decimals: int = 1) -> str:
    """A chance of being on time, rounded down."""
    shown = rounded_down(on_time, decimals + 2)
    return "100%" if shown == 1 else f"{shown:.{decimals}%}"


def hours(minutes: float) -> str:
    """A length of time, which must not be taken for a time of day: 4h05."""
    whole = math.floor(minutes + 0.5)
    return f"{whole // 60}h{whole % 60:02}"


def has_a_clock(problem: Problem) -> bool:
    """Whether any time of day was given."""
    day, vehicles = problem.day, problem.vehicles
    has_windows = day is not None and (day.opens.any() or day.closes.min() < math.inf)
    return bool(has_windows or any(each.opens or each.closes for each in vehicles))


def clock_of(problem: Problem) -> Callable[[float], str]:
    """Writes a moment as a time of day, or without a clock as the time since the start."""
    return time_of_day if has_a_clock(problem) else hours


def window(problem: Problem, node: int) -> str:
    """Blank for a place that is always open."""
    opens, closes = window_ends(problem, node)
    if opens and closes:
        return f"{opens}-{closes}"
    return f"from {opens}" if opens else f"by {closes}" if closes else ""


def measure(problem: Problem) -> str:
    """What the problem balances, with its unit where it has one of its own."""
    return measure_name(problem.rules.balance)


def measured(problem: Problem, value: float) -> str:
    """One route's measure."""
    return figure(value, 0 if problem.rules.balance == "stops" else 2)


def vehicle_name(problem: Problem, route: PricedRoute) -> str:
    """Blank where the capacity says it all."""
    return plain(route.vehicle) if is_named(problem, route.vehicle, route.capacity) else ""


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def node_name(problem: Problem, node: int) -> str:
    return plain(problem.ids[node])


def stop_name(problem: Problem, visit: PricedVisit) -> str:
    """The customer's name, with the share if it is split."""
    name = node_name(problem, visit.customer)
    return name if visit.share == 1 else f"{name} ({percent(visit.share)})"


def driven_as(problem: Problem, route: PricedRoute) -> str:
    """Its type and its home, where either needs saying."""
    home = f"from {node_name(problem, route.depot)}" * (len(problem.depots) > 1)
    return " ".join(filter(None, (vehicle_name(problem, route), home)))


def itinerary(problem: Problem, route: PricedRoute, most: int) -> str:
    """The stops in order, with any arrivals, and a line for each of several trips."""
    names = [stop_name(problem, visit) for visit in route.visits]
    for stop, visit in enumerate(route.timetable.visits if route.timetable else ()):
        names[stop] += f" [{time_of_day(visit.arrival)}]"
    lines = [_in_order(list(trip), most) for trip in cut_into_trips(names, route.trips)]
    if route.trips:
        lines = [f"trip {number}: {line}" for number, line in enumerate(lines, 1)]
    if vehicle := driven_as(problem, route):
        lines[0] = vehicle + (":\n" if route.trips else ": ") + lines[0]
    return "\n".join(lines)


def _in_order(names: list[str], most: int) -> str:
    """Of more than `most`, the middle ones are counted."""
    if len(names) > most:
        names[most - 2 : -1] = [f"({len(names) - most + 1} more)"]
    return " > ".join(names)
