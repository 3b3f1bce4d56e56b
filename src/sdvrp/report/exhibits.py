"""The tables of a plan: its routes, and where there are any, their times, limits and fleet."""

import math
from collections import defaultdict

from sdvrp.formats.plans.labels import time_of_day
from sdvrp.formats.plans.vehicles import has_types
from sdvrp.model.result import PricedRoute, Result, Timetable
from sdvrp.report.facts import ROUTE_KEY, Exhibit, Grid, at_worst_stop, first_few, route_grid
from sdvrp.report.limits import limit_exhibit
from sdvrp.report.wording import chance, count, figure, hours, plain, quantity

_TIMES_KEY = (
    "Times are those of a mean day, as are the arrivals in brackets above.\n"
    "On time: the chance of being back in time. At stops: that of the worst stop."
)
_MOST_IDLE_TYPES = 6


def exhibits(result: Result) -> list[Exhibit]:
    if not result.routes:
        return []
    listed = [Exhibit(route_grid(result), ROUTE_KEY)]
    if any(route.timetable for route in result.routes):
        listed.append(Exhibit(_time_grid(result), _TIMES_KEY))
    if limits := limit_exhibit(result):
        listed.append(limits)
    if has_types(result.problem):
        listed.append(Exhibit(fleet_grid(result)))
    return listed


def _time_grid(result: Result) -> Grid:
    rows = [
        [str(number), *_time_figures(route.timetable)]
        for number, route in enumerate(result.routes, 1)
        if route.timetable
    ]
    rows, footnote = first_few(rows, "route", "A saved plan")
    headings = ["Route", "Start", "Back", "Drive", "Wait", "Serve", "Reload", "Duration"]
    return Grid([*headings, "On time", "At stops"], rows, None, footnote)


def _time_figures(times: Timetable) -> list[str]:
    return [
        *map(time_of_day, (times.start, times.start + times.duration)),
        *map(hours, (times.driving, times.waiting, times.service, times.reloading, times.duration)),
        *map(chance, (times.on_time, at_worst_stop(times))),
    ]


def fleet_grid(result: Result) -> Grid:
    """The vehicles used of each type, and what they cost."""
    problem, driven = result.problem, defaultdict[tuple[str, int], list[PricedRoute]](list)
    for route in result.routes:
        driven[route.vehicle, route.capacity].append(route)
    counts = {(each.name, each.capacity): each.count for each in problem.vehicles}
    counts |= dict.fromkeys(driven.keys() - counts.keys(), 0)  # a capacity that the fleet lacks
    idle = counts.keys() - driven.keys()
    hidden = idle if len(idle) > _MOST_IDLE_TYPES else set()
    rows = []
    for (name, capacity), available in counts.items():
        if (name, capacity) not in hidden:
            routes = driven[name, capacity]
            used = f"{len(routes)} of {'any' if available is None else available}"
            rows.append([plain(name), quantity(problem, capacity), used, *_costs(routes)])
    headings = ["Vehicle", "Capacity", "Used", "Fixed", "Driving", "Reloads", "Cost"]
    return Grid(headings, rows, 0, f"{count(len(idle), 'more type')} are not used." * bool(hidden))


def cost_parts(route: PricedRoute) -> tuple[float, float, float]:
    """Fixed, driving and reloads."""
    return route.fixed_cost, route.rate * route.length, route.rate * route.recourse


def _costs(routes: list[PricedRoute]) -> list[str]:
    parts = [(*cost_parts(route), route.cost) for route in routes]
    return [figure(math.fsum(each[column] for each in parts)) for column in range(4)]
