"""What is said of a simulation or a replay."""

import math

from sdvrp.formats.plans.labels import time_of_day
from sdvrp.model.result import Replay, Simulation
from sdvrp.report.facts import UNDRIVABLE, Fact, Grid, first_few
from sdvrp.report.wording import chance, count, figure, hours, plain

REPLAY_KEY = "A day's figures, with every reload counted. The model is the plan's own."
PUNCTUALITY_KEY = "Mean times and the share of days on time, each beside what the model expects."


def simulation_facts(simulation: Simulation) -> list[Fact]:
    if math.isinf(simulation.mean):
        return [Fact("Mean cost", "infinite", UNDRIVABLE)]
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
        return [f"The cost is infinite: {UNDRIVABLE}."]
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


def return_grid(simulation: Simulation) -> Grid:
    """How long each route took, and how often it was back in time."""
    rows = [
        [
            *(str(number), time_of_day(route.start)),
            *map(hours, (route.duration, route.model.duration)),
            *map(chance, (route.on_time, route.model.on_time)),
        ]
        for number, route in enumerate(simulation.routes, 1)
    ]
    ends = [(route.on_time, route.model.on_time) for route in simulation.routes]
    headings = ["Route", "Start", "Duration", "Model", "Back on time", "Model"]
    return _worst_kept(headings, rows, ends, "route", None)


def arrival_grid(simulation: Simulation) -> Grid:
    """When each visit was made, and how often in time."""
    rows, chances = [], []
    for number, route in enumerate(simulation.routes, 1):
        for seen, expected in zip(route.visits, route.model.visits, strict=True):
            chances.append((seen.on_time, expected.on_time))
            arrivals = map(time_of_day, (seen.arrival, expected.arrival))
            rows.append([str(number), plain(seen.name), *arrivals, *map(chance, chances[-1])])
    headings = ["Route", "Stop", "Arrival", "Model", "On time", "Model"]
    return _worst_kept(headings, rows, chances, "stop", 1)


def _worst_kept(
    headings: list[str],
    rows: list[list[str]],
    chances: list[tuple[float, float]],
    noun: str,
    text_column: int | None,
) -> Grid:
    """A table that must be cut short keeps its least punctual rows."""
    worst_first = [rows[index] for index in sorted(range(len(rows)), key=chances.__getitem__)]
    kept, footnote = first_few(worst_first, noun, "None is late more often, and --json")
    return Grid(headings, kept if footnote else rows, text_column, footnote)
