"""`sdvrp solve`."""

import sdvrp
from sdvrp.cli import flags
from sdvrp.cli.console import Status, working
from sdvrp.cli.output import check_ids, check_output, deliver, say_what_was_read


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
    workers: flags.WorkerOptions = flags.WORKER_DEFAULTS,
    output: flags.OutputOptions = flags.OUTPUT_DEFAULTS,
) -> Status:
    """Find a plan with the ALNS.

    With no limit the search stops by itself. Ctrl-C keeps the best plan so far.

    Example: `sdvrp solve R-25 --alpha 0.8 --seconds 2 --out plan.json --plot routes.png`
    """
    check_output(output, instance, problem)
    case = sdvrp.read(instance, **problem.given(), **rules.given())
    check_ids(output, case)
    plan = sdvrp.read_plan(start, case) if start else None
    say_what_was_read(instance, case)
    limits = search.given() | workers.given()
    with working() as progress:
        result = sdvrp.solve(
            case, alpha=alpha, preset=preset, start=plan, progress=progress, **limits
        )
    return deliver(result, output)
