"""`sdvrp evaluate` and `sdvrp simulate`: the commands that take a saved plan."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from cyclopts import Group, Parameter

import sdvrp
from sdvrp.cli import flags
from sdvrp.cli.console import Status, say, show, show_json, working
from sdvrp.cli.output import check_output, deliver, say_what_was_read
from sdvrp.formats.files import require_writable

_PLAN, _DAYS = Group("The plan", sort_key=-2), Group("The days", sort_key=-1)
PlanFile = Annotated[Path, Parameter(help="A plan: .json, a drivers' sheet, or .sol.")]


@Parameter(name="*", group=_PLAN)
@dataclass(frozen=True, kw_only=True)
class PlanOptions(flags.Options):
    pick: int | None = None
    """Which plan of a saved front to take, counting from 1."""
    ignore_settings: bool = False
    """Leave out the settings that the plan was saved with."""


_PLAN_DEFAULTS = PlanOptions()


def evaluate(
    instance: flags.Instance,
    plan: PlanFile,
    /,
    *,
    choice: PlanOptions = _PLAN_DEFAULTS,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    rules: flags.RuleOptions = flags.RULE_DEFAULTS,
    alpha: Annotated[float | None, Parameter(group=flags.BALANCE)] = None,
    explain: Annotated[bool, Parameter(group=flags.OUTPUT)] = False,
    output: flags.OutputOptions = flags.OUTPUT_DEFAULTS,
) -> Status:
    """Check a plan against the rules, and price it.

    The settings saved in a JSON plan apply unless a flag overrides them.

    Example: `sdvrp evaluate R-25 plan.json --explain`

    Args:
        alpha: The weight of cost against imbalance, from 0 to 1. Default: 1.
        explain: Show the working of the cost and the timetable, visit by visit.
    """
    from sdvrp.formats.reopening import reopen

    check_output(output, instance, problem)
    given = problem.given() | rules.given() | ({} if alpha is None else {"alpha": alpha})
    case, routes, alpha = reopen(instance, plan, given, **choice.given())
    check_output(output, instance, flags.ProblemOptions(**case.read_options))
    say_what_was_read(instance, case)
    with working():
        result = sdvrp.evaluate(case, routes, alpha=alpha)
    return deliver(result, output, explain=explain)


def simulate(
    instance: flags.Instance,
    plan: PlanFile,
    /,
    *,
    days: Annotated[int, Parameter(group=_DAYS)] = 10_000,
    seed: Annotated[int, Parameter(group=_DAYS)] = 1,
    replay: Annotated[bool, Parameter(group=_DAYS)] = False,
    choice: PlanOptions = _PLAN_DEFAULTS,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    rules: flags.RuleOptions = flags.RULE_DEFAULTS,
    json: flags.Json = False,
    out: Annotated[Path | None, Parameter(group=flags.OUTPUT)] = None,
) -> Status:
    """Drive a plan through random or recorded days, and count failures and late arrivals.

    The settings saved in a JSON plan apply unless a flag overrides them.

    Example: `sdvrp simulate R-25 plan.json --days 100000`

    Args:
        days: How many random days to drive.
        seed: The seed of the random numbers.
        replay: Drive the history's own days, and show the model's figures beside theirs.
        out: Save the figures: .json.
    """
    from sdvrp.formats.plans.json_writer import document
    from sdvrp.formats.reopening import reopen
    from sdvrp.report.terminal.views import simulation_view

    if out:
        require_writable(out, (".json",), keep=[plan])
    case, routes, _ = reopen(instance, plan, problem.given() | rules.given(), **choice.given())
    say_what_was_read(instance, case)
    with working():
        result = sdvrp.evaluate(case, routes)
        simulation = sdvrp.simulate(case, result, days=days, seed=seed, replay=replay)
    if out:
        sdvrp.write(simulation, out)
    if json:
        show_json(document(simulation))
    else:
        show(simulation_view(simulation))
    if violations := result.violations:
        say(f"The plan breaks {len(violations)} rule(s). The first: {violations[0]}")
    return Status.NO_PLAN if violations else Status.DONE
