"""What is said of a result, as plain text that the terminal, a notebook and the page lay out."""

import math
from typing import NamedTuple

from sdvrp.formats.plans.json_writer import day_kinds
from sdvrp.formats.plans.vehicles import is_named
from sdvrp.model.problem import Problem, has_costs
from sdvrp.model.result import ExactResult, PricedRoute, Result, SolveResult, Timetable
from sdvrp.model.tradeoff import Front
from sdvrp.report.returns import has_returns
from sdvrp.report.wording import (
    chance,
    count,
    figure,
    hours,
    itinerary,
    measure,
    measured,
    percent,
    plain,
    quantity,
    window,
)

_ROUTE_KEY = "Load: mean demand/capacity. Reload: the chance of running out on the way."
_TRIP_KEY = "\nThe load is the fullest trip's. A planned return between trips is no reload."
FRONT_KEY = "Extra: over the cheapest plan. Padding: what reordering stops would save."

UNDRIVABLE = "the plan drives a road that does not exist"
_MOST_ROWS, _MOST_STOPS, _MOST_REMARKS, _MOST_TYPES = 30, 10, 20, 6
_EXTREMES = {"load": ("Lightest", "Heaviest"), "stops": ("Fewest", "Most")}


class Fact(NamedTuple):
    label: str
    value: str
    note: str = ""


class Grid(NamedTuple):
    headings: list[str]
    rows: list[list[str]]
    text_column: int | None
    """The one column of words, if any. The others hold figures."""
    footnote: str = ""


class Exhibit(NamedTuple):
    grid: Grid
    key: str = ""
    """How to read it."""


def headline(result: Result) -> str:
    problem = result.problem
    routes = count(len(result.routes), "route") if result.routes else "no plan"
    return f"{plain(problem.name)}: {count(problem.size, 'customer')}, {routes}"


def setting(problem: Problem) -> list[str]:
    """The problem in a few phrases."""
    return [
        count(problem.size, "customer"),
        *[count(len(problem.depots), "depot")] * (len(problem.depots) > 1),
        law_in_words(problem),
        f"vehicles: {_fleet(problem)}",
        *_day(problem),
    ]


def law_in_words(problem: Problem) -> str:
    kinds = problem.demand.kinds
    if _is_recorded(problem):
        return f"demand as on one of {count(len(kinds), 'recorded day')}"
    words = {"poisson": "Poisson demand", "tables": "demand from each customer's own table"}
    names = dict.fromkeys(kind.law.name for kind in kinds)
    laws = " or ".join(words.get(name, f"{name} demand") for name in names)
    return laws + f" on {len(kinds):,} kinds of day" * (len(kinds) > 1)


def _is_recorded(problem: Problem) -> bool:
    return problem.read_options.get("history_model") == "recorded"


def span_of_levels(problem: Problem) -> str:
    levels = [level for _, level in day_kinds(problem)]
    of = "the given means" if "day_levels" in problem.read_options else "the mean day"
    return f"from {min(levels):.0%} to {max(levels):.0%} of {of}"


def _fleet(problem: Problem) -> str:
    if len(problem.vehicles) > _MOST_TYPES:
        return count(len(problem.vehicles), "type")
    return ", ".join(
        f"{each.count or 'any number'} of capacity {quantity(problem, each.capacity)}"
        + f" ({plain(each.name)})" * is_named(problem, each.name, each.capacity)
        + f" at {plain(each.depot or '')}" * (len(problem.depots) > 1)
        for each in problem.vehicles
    )


def _day(problem: Problem) -> list[str]:
    if not (day := problem.day):
        return []
    shift = [f"shifts of at most {hours(day.shift)}"] if day.shift < math.inf else []
    windows = {window(problem, node) for node in problem.depots}
    depot = [f"depot open {each}" for each in windows if each]
    if len(windows) > 1:
        depot = ["each depot has its own hours"]
    return (
        shift
        + depot
        + ["routes leave late, to wait less"] * day._leaves_late(problem.rules.balance)
    )


def options(result: Result) -> list[str]:
    """The rules and the solver's settings, by the names of their options."""
    given = {**vars(result.problem.rules), "alpha": result.alpha, **result.solver_settings}
    return [
        plain(name.replace("_", "-") + ("" if value is True else f" {value}".removesuffix(".0")))
        for name, value in given.items()
        if value is not None and value is not False
    ]


def totals(result: Result) -> list[Fact]:
    """The figures of a whole plan, with what its solver adds."""
    facts = _price(result) if result.routes else []
    if isinstance(result, SolveResult):
        ending = f"in {result.seconds:.1f} s" + ", interrupted" * result.interrupted
        facts.append(Fact("Iterations", f"{result.iterations:,}", ending))
    if isinstance(result, ExactResult):
        facts += _proof(result)
    return facts


def _price(result: Result) -> list[Fact]:
    if math.isinf(result.travel):
        return [Fact("Cost", "infinite", UNDRIVABLE)]
    problem, measures = result.problem, [route.measure for route in result.routes]
    least, most = (measured(problem, extreme(measures)) for extreme in (min, max))
    spread = f"of {measure(problem)}, from {least} to {most}"
    facts = [
        Fact("Cost", figure(result.cost), cost_parts(result)),
        Fact(
            "All failures", figure(result.all_failures_cost), "the cost with every reload counted"
        ),
        Fact("Imbalance", figure(result.imbalance), spread),
        Fact("Padding", figure(result.padding), "what reordering stops would save"),
    ]
    if result.alpha != 1:
        facts.append(Fact("Objective", figure(result.objective), f"at alpha {result.alpha:g}"))
    if problem.day:
        timetables = [route.timetable for route in result.routes if route.timetable]
        worst = min(map(least_on_time, timetables))
        asked = f"at the worst stop or return; {100 * problem.day.punctuality:.10g}% is required"
        facts.append(Fact("On time", chance(worst), asked))
    if (kinds := len(problem.demand.kinds)) > 1:
        label = "Recorded days" if _is_recorded(problem) else "Kinds of day"
        facts.append(Fact(label, f"{kinds:,}", span_of_levels(problem)))
    return facts


def cost_parts(result: Result) -> str:
    if has_costs(result.problem):
        fixed, driving = figure(result.fixed_cost), figure(result.driving_cost)
        return f"fixed {fixed} + driving {driving} + reloads {figure(result.reload_cost)}"
    unit = result.problem.distance_unit
    parts = f"travel {figure(result.travel)} + expected recourse {figure(result.recourse)}"
    return parts + f", in {unit}" * bool(unit)


def at_worst_stop(times: Timetable) -> float:
    """The least chance that a visit is on time."""
    return min(visit.on_time for visit in times.visits)


def least_on_time(times: Timetable) -> float:
    """Of the visits and the return."""
    return min(times.on_time, at_worst_stop(times))


def _proof(result: ExactResult) -> list[Fact]:
    how = f"{result.formulation} formulation, " * bool(result.formulation)
    how += f"{result.seconds:.1f} s" + ", interrupted" * result.interrupted
    facts = [Fact("Status", result.status, how)]
    if result.status != "infeasible":
        facts.append(Fact("Bound", figure(result.bound), "no plan has a lower objective"))
    if result.routes:
        gap = f"{result.gap:z.4%}" if result.gap < float("inf") else "none"
        facts.append(Fact("Gap", gap, "between the objective and the bound"))
    return facts


def remarks(result: Result) -> list[str]:
    """Sentences that need attention: broken rules, or why there is no proof."""
    reason = [result.reason] if isinstance(result, ExactResult) and result.reason else []
    broken = result.violations if result.routes or not reason else ()
    more = [f"... and {len(broken) - _MOST_REMARKS:,} more."] * (len(broken) > _MOST_REMARKS)
    return [plain(sentence) for sentence in (*reason, *broken[:_MOST_REMARKS], *more)]


def route_key(result: Result) -> str:
    return _ROUTE_KEY + _TRIP_KEY * has_returns(result)


def route_headings(problem: Problem) -> list[str]:
    length = f"Length, {problem.distance_unit}" if problem.distance_unit else "Length"
    return ["Load", length, "Recourse", "Reload", *["Cost"] * has_costs(problem)]


def route_figures(problem: Problem, route: PricedRoute) -> list[str]:
    """The figures under the `route_headings`."""
    load = max(trip[-1].cumulative_mean for trip in route.by_trip)
    return [
        f"{quantity(problem, load)}/{quantity(problem, route.capacity)}",
        *(figure(route.length), figure(route.recourse), percent(route.failure_probability)),
        *[figure(route.cost)] * has_costs(problem),
    ]


def first_few(rows: list[list[str]], noun: str, elsewhere: str) -> tuple[list[list[str]], str]:
    """All the rows of a short table. Of a long one the first few, and a footnote."""
    if len(rows) <= _MOST_ROWS:
        return rows, ""
    left_out = count(len(rows) - _MOST_ROWS // 2, f"more {noun}")
    return rows[: _MOST_ROWS // 2], f"... and {left_out}. {elsewhere} lists them all."


def route_grid(result: Result) -> Grid:
    problem = result.problem
    rows = [
        [str(number), itinerary(problem, route, _MOST_STOPS), *route_figures(problem, route)]
        for number, route in enumerate(result.routes, 1)
    ]
    rows, footnote = first_few(rows, "route", "A saved plan")
    return Grid(["Route", "Stops", *route_headings(problem)], rows, 1, footnote)


def front_headline(front: Front) -> str:
    plans = count(len(front), "plan")
    name = f"{plain(front[0].problem.name)}: " if front.plans else ""
    proof = ", proven complete" * front.proven + ", interrupted" * front.interrupted
    balanced = f", balancing {measure(front[0].problem)}" if front.plans else ""
    return f"{name}{plans} on the front{proof}{balanced}"


def spread_of(front: Front, most_plans: int) -> list[int]:
    """The index of each plan, or of a long front's ends, its knee and an even spread between."""
    steps = min(most_plans, len(front)) - 1 or 1
    return sorted({(len(front) - 1) * step // steps for step in range(steps + 1)} | {front.knee})


def front_grid(front: Front, *, most_plans: int = _MOST_ROWS) -> Grid:
    knee, problem = front.knee, front[0].problem
    extra_costs, rows = front.extra_costs, []
    for index in spread_of(front, most_plans):
        plan, measures = front[index], [route.measure for route in front[index].routes]
        extremes = (measured(problem, extreme(measures)) for extreme in (min, max))
        figures = figure(plan.imbalance), *extremes, figure(plan.padding)
        extra = f"+{extra_costs[index]:.1f}%"
        number = "knee " * (index == knee and len(front) > 2) + str(index + 1)
        rows.append([number, figure(plan.cost), extra, *figures, str(len(measures))])
    least, most = _EXTREMES.get(problem.rules.balance, ("Shortest", "Longest"))
    headings = ["Plan", "Cost", "Extra", "Imbalance", least, most, "Padding", "Routes"]
    footnote = f"{len(rows)} of {len(front):,} plans shown. A saved front lists them all."
    return Grid(headings, rows, None, footnote if len(rows) < len(front) else "")
