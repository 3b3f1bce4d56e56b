"""What was understood of a problem's tables, in a few lines in which a wrong reading shows."""

import math

from sdvrp.formats.plans.labels import time_of_day
from sdvrp.model.fleet import Vehicle, capacity_name
from sdvrp.model.limits import limits_of
from sdvrp.model.problem import Problem
from sdvrp.model.working_day import WorkingDay
from sdvrp.report.facts import span_of_levels
from sdvrp.report.limits import limits_in_words
from sdvrp.report.wording import count, hours, quantity, window
from sdvrp.support.messages import quoted, some

_MOST_TYPES = 4


def understood(problem: Problem) -> list[str]:
    """The demand, the vehicles, and any times and limits."""
    lines = [_demand(problem), _fleet(problem)]
    if problem.day:
        lines.append(_times(problem, problem.day))
    lines.append(limits_in_words(problem))
    return [f"{problem.name}: {line}" for line in lines if line]


def _demand(problem: Problem) -> str:
    depots = [problem.ids[node] for node in problem.depots]
    places = f"{count(problem.size, 'customer')} and the depot{'s' * (len(depots) > 1)} "
    places += some(depots)
    total = f"a mean daily total of {quantity(problem, problem.means.sum())}"
    if "history" in problem.read_options:
        days = problem.demand.days
        over = "records of no common days" if days is None else count(len(days), "day")
        total += f" over {over}"
    if growth := problem.read_options.get("growth"):
        total += f", after a growth of {growth:g}"
    if (kinds := len(problem.demand.kinds)) > 1:
        total += f"; {kinds:,} kinds of day, {span_of_levels(problem)}"
    return f"{places}, with {total}"


def _fleet(problem: Problem) -> str:
    types = [_vehicles(problem, each) for each in problem.vehicles[:_MOST_TYPES]]
    if more := len(problem.vehicles) - len(types):
        types.append(f"{count(more, 'more type')}, up to {quantity(problem, problem.capacity)}")
    return "; ".join(types)


def _vehicles(problem: Problem, vehicle: Vehicle) -> str:
    capacity = capacity_name(vehicle.capacity, problem.unit)
    number = "any number of vehicles" if vehicle.count is None else count(vehicle.count, "vehicle")
    details = [] if vehicle.name.partition(" #")[0] == capacity else [quoted(vehicle.name)]
    if len(problem.depots) > 1:
        details.append(f"at {quoted(vehicle.depot)}")
    if (trips := limits_of(problem, vehicle).trips) > 1:
        details.append(f"up to {trips:g} trips")
    if vehicle.fixed_cost:
        details.append(f"{vehicle.fixed_cost:,.10g} a route")
    if vehicle.rate != 1:
        per = "minute" if problem.minimise == "time" else "unit of distance"
        details.append(f"{vehicle.rate:,.10g} a {per}")
    return f"{number} of capacity {capacity}" + f" ({', '.join(details)})" * bool(details)


def _times(problem: Problem, day: WorkingDay) -> str:
    said = [
        f"{quoted(problem.ids[node]) if len(problem.depots) > 1 else 'the depot'} "
        f"is open {_depots_hours(problem, day, node)}"
        for node in problem.depots[:_MOST_TYPES]
    ]
    opens, closes = day.opens[problem.customers], day.closes[problem.customers]
    limited = int(((opens > 0) | (closes < math.inf)).sum())
    if times := [*opens[opens > 0], *closes[closes < math.inf]]:
        who = "1 customer has a window" if limited == 1 else f"{limited:,} customers have windows"
        first, last = time_of_day(min(times)), time_of_day(max(times))
        span = (
            f"only time is {last}"
            if first == last
            else f"earliest time is {first} and latest {last}"
        )
        said.append(f"{who}, whose {span}")
    else:
        said.append("no customer has a window")
    if day.shift < math.inf:
        said.append(f"a shift is at most {hours(day.shift)}")
    return "; ".join(said)


def _depots_hours(problem: Problem, day: WorkingDay, node: int) -> str:
    if not day.opens[node] and day.closes[node] < math.inf:
        return f"until {time_of_day(day.closes[node])}"
    return window(problem, node) or "at all hours"
