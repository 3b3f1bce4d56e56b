"""`sdvrp solve`."""

import sdvrp
from sdvrp.cli import options as shared
from sdvrp.cli.console import Status, working
from sdvrp.cli.output import check_output, deliver


def solve(
    instance: shared.Instance,
    /,
    *,
    problem: shared.ProblemOptions = shared.PROBLEM_DEFAULTS,
    rules: shared.RuleOptions = shared.RULE_DEFAULTS,
    alpha: shared.Alpha = 1.0,
    preset: shared.PresetName = "tuned",
    search: shared.SearchOptions = shared.SEARCH_DEFAULTS,
    start: shared.Start = None,
    workers: shared.WorkerOptions = shared.WORKER_DEFAULTS,
    output: shared.OutputOptions = shared.OUTPUT_DEFAULTS,
) -> Status:
    """Find a plan with the ALNS.

    With no limit the search stops by itself. Ctrl-C keeps the best plan so far.

    Example: `sdvrp solve R-25 --alpha 0.8 --seconds 2 --out plan.json --plot routes.png`
    """
    check_output(output, instance, problem)
    case = sdvrp.read(instance, **problem.given(), **rules.given())
    plan = sdvrp.read_plan(start, case) if start else None
    limits = search.given() | workers.given()
    with working() as progress:
        result = sdvrp.solve(
            case, alpha=alpha, preset=preset, start=plan, progress=progress, **limits
        )
    return deliver(result, output)
