"""The working behind a route's cost, which `--explain` prints."""

from sdvrp.report.facts import Grid
from sdvrp.report.wording import figure, node_name, stop_name
from sdvrp.result import Result


def working_key(result: Result) -> str:
    """How to read the working under the problem's rule."""
    rule = result.problem.rules.recourse
    measure = "expected number of failures"
    type2 = "demand equals what is left, so it reloads on its way to the next stop"
    if rule == "first-failure":
        measure = "chance of the route's first failure"
    if rule == "classical":
        type2 = "none, as an empty vehicle drives on"
    return (
        f"Recourse under the {rule} rule. Mean: the route's mean demand so far.\n"
        f"Types I and II: the {measure} at that stop.\n"
        "Type I: demand exceeds what is left, so the vehicle reloads and comes back.\n"
        f"Type II: {type2}.\n"
        "Each stop adds Drive + Type I * Cost I + Type II * Cost II to the total."
    )


def working_grid(result: Result, number: int) -> Grid:
    """The price of one route, visit by visit, so that it can be checked by hand."""
    problem, route = result.problem, result.routes[number - 1]
    rows, total = [], 0.0
    for visit in route.visits:
        total += visit.distance + visit.recourse
        rows.append(
            [
                stop_name(problem, visit),
                figure(visit.distance),
                figure(visit.cumulative_mean * problem.unit),
                f"{visit.type1:z.6f}",
                figure(visit.type1_cost),
                f"{visit.type2:z.6f}",
                figure(visit.type2_cost),
                figure(total),
            ]
        )
    way_home = problem.distances[route.visits[-1].customer, 0]
    rows.append([node_name(problem, 0), figure(way_home), *[""] * 5, figure(route.cost)])
    headings = ["Stop", "Drive", "Mean", "Type I", "Cost I", "Type II", "Cost II", "Total"]
    footnote = f"Length {figure(route.length, 4)} + recourse {figure(route.recourse, 6)}"
    return Grid(headings, rows, 0, footnote)
