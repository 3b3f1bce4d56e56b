"""`sdvrp solve`."""

from typing import Annotated

from cyclopts import Parameter

import sdvrp
from sdvrp.cli import flags
from sdvrp.cli.console import Status, working
from sdvrp.cli.output import (
    check_ids,
    check_output,
    deliver,
    say_if_reloads_are_planned,
    say_what_was_read,
)
from sdvrp.support.errors import InputError


def solve(
    instance: flags.Instance,
    /,
    *,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    rules: flags.RuleOptions = flags.RULE_DEFAULTS,
    alpha: flags.Alpha = 1.0,
    preset: flags.PresetName = "tuned",
    search: flags.SearchOptions = flags.SEARCH_DEFAULTS,
    start: flags.Start = None,
    pick: Annotated[int | None, Parameter(group=flags.REPLAN)] = None,
    keep: Annotated[list[str] | None, Parameter(group=flags.REPLAN, negative=())] = None,
    workers: flags.WorkerOptions = flags.WORKER_DEFAULTS,
    output: flags.OutputOptions = flags.OUTPUT_DEFAULTS,
) -> Status:
    """Plan the routes.

    Example: `sdvrp solve shops.csv --history orders.csv --capacity 26 --max-load-factor 1
    --recourse all-failures --report plan.html`

    From the paper: `sdvrp solve R-25 --alpha 0.8 --seconds 2 --plot routes.png`

    The options can stand in a file instead: `sdvrp example FOLDER` writes one to start from. With
    no limit the search stops by itself, and Ctrl-C keeps the best plan so far.

    Args:
        pick: The plan to start from, if --start is a saved front, counting from 1.
        keep: The routes of the starting plan that stay as they are, such as 2,5.
    """
    from sdvrp.formats.plans.opening import read_start

    if pick is not None and not start:
        raise InputError("--pick takes a plan from a saved front, so it needs --start")
    check_output(output, instance, problem)
    case = sdvrp.read(instance, **problem.given(), **rules.given())
    check_ids(output, case)
    plan = read_start(start, case, pick) if start else None
    is_table = say_what_was_read(instance, case)
    kept = [label for each in keep or () for label in map(str.strip, each.split(","))]
    limits = search.given() | workers.given()
    with working() as progress:
        result = sdvrp.solve(
            case, alpha=alpha, preset=preset, start=plan, keep=kept, progress=progress, **limits
        )
    if is_table:
        say_if_reloads_are_planned(result)
    return deliver(result, output)
