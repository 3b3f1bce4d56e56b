"""Results as rich renderables. Every cell is `Text`, so that no name is read as markup."""

from rich import box
from rich.console import Group, JustifyMethod, RenderableType
from rich.table import Table
from rich.text import Text

from sdvrp.model.result import Replay, Result, Simulation
from sdvrp.model.tradeoff import Front
from sdvrp.report import facts, simulated_days
from sdvrp.report.changes import change_lines
from sdvrp.report.exhibits import exhibits
from sdvrp.report.terminal.explanation import timetable_grid, working_grid, working_key
from sdvrp.report.wording import count, driven_as, quantity


def result_view(result: Result) -> RenderableType:
    """A plan's routes and totals, and the rules that it breaks."""
    parts: list[RenderableType] = [Text(facts.headline(result), "bold")]
    for grid, key in exhibits(result):
        parts += ["", grid_view(grid), *[Text(key, "dim")] * bool(key)]
    parts += ["", _facts(facts.totals(result))]
    if changes := change_lines(result):
        parts += ["", *map(Text, changes)]
    if remarks := facts.remarks(result):
        parts += ["", *(Text(remark, "red" if result.violations else "") for remark in remarks)]
    return Group(*parts)


def front_view(front: Front) -> RenderableType:
    """The plans of a front, with what each pays for its balance."""
    title = Text(facts.front_headline(front), "bold")
    if not front.plans:
        return title
    return Group(title, "", grid_view(facts.front_grid(front)), Text(facts.FRONT_KEY, "dim"))


def simulation_view(simulation: Simulation) -> RenderableType:
    parts = _costs_of_days(simulation)
    if simulation.routes:
        for grid in (simulated_days.return_grid, simulated_days.arrival_grid):
            parts += ["", grid_view(grid(simulation))]
        parts.append(Text(simulated_days.PUNCTUALITY_KEY, "dim"))
    return Group(*parts)


def _costs_of_days(simulation: Simulation) -> list[RenderableType]:
    if isinstance(simulation, Replay):
        title = Text(f"The plan on {count(simulation.days, 'recorded day')}", "bold")
        grid = grid_view(simulated_days.replay_grid(simulation))
        remarks = map(Text, simulated_days.replay_remarks(simulation))
        return [title, "", grid, Text(simulated_days.REPLAY_KEY, "dim"), "", *remarks]
    title = Text(f"A day's cost over {count(simulation.days, 'random day')}", "bold")
    return [title, "", _facts(simulated_days.simulation_facts(simulation))]


def explanation_view(result: Result) -> RenderableType:
    """The working behind a plan's cost and times, route by route and visit by visit."""
    problem = result.problem
    parts: list[RenderableType] = [Text(working_key(result))]
    for number, route in enumerate(result.routes, 1):
        capacity = f"capacity {quantity(problem, route.capacity)}"
        title = ", ".join(filter(None, (f"Route {number}", driven_as(problem, route), capacity)))
        parts += ["", Text(title, "bold"), grid_view(working_grid(problem, route))]
        if route.timetable:
            parts += ["", grid_view(timetable_grid(problem, route, route.timetable))]
    return Group(*parts, "")


def grid_view(grid: facts.Grid) -> RenderableType:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column, heading in enumerate(grid.headings):
        is_text = column == grid.text_column
        justify: JustifyMethod = "left" if is_text else "right"
        table.add_column(heading, justify=justify, overflow="fold")
    for row in grid.rows:
        table.add_row(*map(Text, row))
    return Group(table, Text(grid.footnote)) if grid.footnote else table


def _facts(listed: list[facts.Fact]) -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column()
    table.add_column(justify="right", style="bold", overflow="fold")
    table.add_column(style="dim", overflow="fold")
    for fact in listed:
        table.add_row(*map(Text, fact))
    return table
