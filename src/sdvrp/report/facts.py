"""What is said of a result, as plain text that the terminal, a notebook and the page lay out."""

import math
from typing import NamedTuple

from sdvrp.problem import Problem
from sdvrp.report.wording import (
    count,
    figure,
    itinerary,
    percent,
    plain,
    quantity,
)
from sdvrp.result import ExactResult, PricedRoute, Replay, Result, Simulation, SolveResult
from sdvrp.tradeoff import Front

ROUTE_KEY = "Load: mean demand/capacity. Reload: the chance of running out on the way."
FRONT_KEY = "Extra: over the cheapest plan. Padding: what reordering stops would save."

REPLAY_KEY = "A day's figures, with every reload counted. The model takes customers as independent."

_UNDRIVABLE = "the plan drives a road that does not exist"
_MOST_ROWS, _MOST_STOPS, _MOST_REMARKS = 30, 10, 20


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


def headline(result: Result) -> str:
    problem = result.problem
    routes = count(len(result.routes), "route") if result.routes else "no plan"
    return f"{plain(problem.name)}: {count(problem.size, 'customer')}, {routes}"


def setting(problem: Problem) -> list[str]:
    """The problem in a few phrases."""
    laws = {"poisson": "Poisson demand", "tables": "demand from each customer's own table"}
    fleet = ", ".join(
        f"{available or 'any number'} of capacity {quantity(problem, capacity)}"
        for capacity, available in problem.fleet
    )
    return [
        count(problem.size, "customer"),
        laws.get(problem.demand.name, f"{problem.demand.name} demand"),
        f"vehicles: {fleet}",
    ]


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
        return [Fact("Cost", "infinite", _UNDRIVABLE)]
    lengths = [route.length for route in result.routes]
    parts = f"travel {figure(result.travel)} + expected recourse {figure(result.recourse)}"
    spread = f"routes from {figure(min(lengths))} to {figure(max(lengths))} long"
    facts = [
        Fact("Cost", figure(result.cost), parts),
        Fact(
            "All failures", figure(result.all_failures_cost), "the cost with every reload counted"
        ),
        Fact("Imbalance", figure(result.imbalance), spread),
        Fact("Padding", figure(result.padding), "what reordering stops would save"),
    ]
    if result.alpha != 1:
        facts.append(Fact("Objective", figure(result.objective), f"at alpha {result.alpha:g}"))
    return facts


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


def route_figures(problem: Problem, route: PricedRoute) -> list[str]:
    """A route's load, length, recourse and chance of a reload."""
    load = f"{quantity(problem, route.load)}/{quantity(problem, route.capacity)}"
    return [load, figure(route.length), figure(route.recourse), percent(route.failure_probability)]


def route_grid(result: Result) -> Grid:
    """One row for each route, or for the first few of a large plan."""
    problem = result.problem
    shown = result.routes[: _MOST_ROWS if len(result.routes) <= _MOST_ROWS else _MOST_ROWS // 2]
    rows = [
        [str(number), itinerary(problem, route, _MOST_STOPS), *route_figures(problem, route)]
        for number, route in enumerate(shown, 1)
    ]
    left_out = len(result.routes) - len(rows)
    footnote = f"... and {count(left_out, 'more route')}. A saved plan lists them all."
    headings = ["Route", "Stops", "Load", "Length", "Recourse", "Reload"]
    return Grid(headings, rows, 1, footnote if left_out else "")


def front_headline(front: Front) -> str:
    plans = count(len(front), "plan")
    name = f"{plain(front[0].problem.name)}: " if front.plans else ""
    proof = ", proven complete" * front.proven + ", interrupted" * front.interrupted
    return f"{name}{plans} on the front{proof}"


def spread_of(front: Front, most_plans: int) -> list[int]:
    """The index of each plan, or of a long front's ends, its knee and an even spread between."""
    steps = min(most_plans, len(front)) - 1 or 1
    return sorted({(len(front) - 1) * step // steps for step in range(steps + 1)} | {front.knee})


def front_grid(front: Front, *, most_plans: int = _MOST_ROWS) -> Grid:
    knee = front.knee
    extra_costs, rows = front.extra_costs, []
    for index in spread_of(front, most_plans):
        plan, lengths = front[index], [route.length for route in front[index].routes]
        figures = map(figure, (plan.imbalance, min(lengths), max(lengths), plan.padding))
        extra = f"+{extra_costs[index]:.1f}%"
        number = "knee " * (index == knee and len(front) > 2) + str(index + 1)
        rows.append([number, figure(plan.cost), extra, *figures, str(len(lengths))])
    headings = ["Plan", "Cost", "Extra", "Imbalance", "Shortest", "Longest", "Padding", "Routes"]
    footnote = f"{len(rows)} of {len(front):,} plans shown. A saved front lists them all."
    return Grid(headings, rows, None, footnote if len(rows) < len(front) else "")


def simulation_facts(simulation: Simulation) -> list[Fact]:
    if math.isinf(simulation.mean):
        return [Fact("Mean cost", "infinite", _UNDRIVABLE)]
    error = f"standard error {figure(simulation.standard_error)}, every reload counted"
    return [
        Fact("Mean cost", figure(simulation.mean), error),
        Fact("Deviation", figure(simulation.standard_deviation), "of one day's cost"),
        Fact("95th percentile", figure(simulation.percentile_95), "one day in 20 costs more"),
        Fact("Reloads", figure(simulation.reloads), "on a mean day, all routes together"),
        Fact("Under the rule", figure(simulation.mean_under_rule), "estimates the plan's cost"),
    ]


def replay_grid(replay: Replay) -> Grid:
    rows = []
    for label, name in (
        ("Mean cost", "mean"),
        ("Reloads", "reloads"),
        ("Deviation of the cost", "standard_deviation"),
        ("95th percentile", "percentile_95"),
    ):
        real, expected = getattr(replay, name), getattr(replay.model, name)
        is_ratio = math.isfinite(real + expected) and expected >= 0.005
        change = f"{real / expected - 1:+z.1%}" if is_ratio else ""
        rows.append([label, figure(real), figure(expected), change])
    return Grid(["", "Replayed", "Model", "Difference"], rows, 0)


def replay_remarks(replay: Replay) -> list[str]:
    """How far the mean can be trusted, and what the history itself left open."""
    if math.isinf(replay.mean):
        return [f"The cost is infinite: {_UNDRIVABLE}."]
    dearest = int(replay.costs.argmax())
    said = [f"Dearest day: {plain(replay.day_names[dearest])}, at {figure(replay.costs[dearest])}."]
    if replay.days > 1:
        said.append(f"The replayed mean has a standard error of {figure(replay.standard_error)}.")
    if replay.missing_records:
        said.append(
            f"{count(replay.missing_records, 'missing record')}: on a day with no record, "
            "a customer orders its mean, to the nearest unit."
        )
    if replay.split_customers:
        said.append(
            f"{count(replay.split_customers, 'split customer')}: each order is divided by the "
            "shares, to the nearest unit."
        )
    return said
