"""How near each route is to each of its limits."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sdvrp.formats.plans.labels import time_of_day
from sdvrp.model.limits import has_limits, hours_of, who_may_serve
from sdvrp.model.problem import Problem, vehicle_of
from sdvrp.model.result import LimitUse, PricedRoute, Result
from sdvrp.report.facts import Exhibit, Grid, first_few
from sdvrp.report.wording import count, hours, percent, plain

_KEY = "Limits: used/allowed. A dash is no limit."
_OF_TIMES = " Times are those of a mean day."


class Gauge(NamedTuple):
    """One limit of one route."""

    label: str
    used: float
    limit: float
    text: str
    """The two figures as they are written, such as 11/12 or 6h10/8h00."""

    @property
    def part(self) -> float:
        """1 at the limit."""
        return self.used / self.limit if self.limit else math.inf if self.used else 0.0

    @property
    def is_over(self) -> bool:
        return LimitUse(self.label, self.used, self.limit).is_broken


def gauges(problem: Problem, route: PricedRoute) -> list[Gauge]:
    """One for each limit that the route's type has."""
    listed = [
        Gauge(_label(problem, name), used, limit, f"{_amount(used)}/{_amount(limit)}")
        for name, used, limit in route.limits
    ]
    return [*listed, *_of_its_hours(problem, route)]


def _of_its_hours(problem: Problem, route: PricedRoute) -> Iterator[Gauge]:
    """Where all types have the same hours, the table of times says enough."""
    if (times := route.timetable) and any(each._has_hours for each in problem.vehicles):
        own = hours_of(problem, vehicle_of(problem, route))
        back = times.start + times.duration
        if own.shift < math.inf:
            text = f"{hours(times.duration)}/{hours(own.shift)}"
            yield Gauge("Shift", times.duration, own.shift, text)
        if own.closes < math.inf:
            text = f"{time_of_day(back)}/{time_of_day(own.closes)}"
            yield Gauge("Back", back - own.opens, own.closes - own.opens, text)


def limit_exhibit(result: Result) -> Exhibit | None:
    """A row for each route, and a column for each limit that some route has."""
    by_route = [gauges(result.problem, route) for route in result.routes]
    labels = list(dict.fromkeys(gauge.label for own in by_route for gauge in own))
    if not labels:
        return None
    rows = []
    for number, own in enumerate(by_route, 1):
        texts = {gauge.label: gauge.text for gauge in own}
        nearest = max(own, key=lambda gauge: gauge.part, default=None)
        rows.append([str(number), *(texts.get(label, "-") for label in labels), _nearness(nearest)])
    rows, footnote = first_few(rows, "route", "A saved plan")
    key = _KEY + _OF_TIMES * any(each._has_hours for each in result.problem.vehicles)
    return Exhibit(Grid(["Route", *labels, "Nearest"], rows, len(labels) + 1, footnote), key)


def limits_in_words(problem: Problem) -> str:
    """Which limits a problem has. Blank if it has none."""
    if not has_limits(problem):
        return ""
    types, rules = problem.vehicles, problem.rules
    said = {
        "stops": rules.max_stops or any(each.max_stops for each in types),
        "distance": rules.max_distance or any(each.max_distance for each in types),
        **{plain(name): any(name in each.max_loads for each in types) for name in problem.loads},
        "the vehicles' own hours": any(each._has_hours for each in types),
    }
    limited = ", ".join(name for name, is_set in said.items() if is_set)
    choosy = int((~who_may_serve(problem)).any(axis=0).sum())
    parts = [f"limits on {limited}"] * bool(limited)
    parts += [f"{count(choosy, 'customer')} that only some vehicles may serve"] * bool(choosy)
    return "; ".join(parts)


def _label(problem: Problem, name: str) -> str:
    return plain(name) if name in problem.loads else name.capitalize()


def _nearness(gauge: Gauge | None) -> str:
    if gauge is None:
        return ""
    return f"{gauge.label}, {percent(gauge.part) if gauge.part < math.inf else 'over'}"


def _amount(value: float) -> str:
    if value == math.inf:
        return "no road"
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"
