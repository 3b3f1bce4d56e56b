"""`sdvrp front`."""

from typing import Annotated

from cyclopts import Parameter

import sdvrp
from sdvrp.cli import flags
from sdvrp.cli.console import Status, working
from sdvrp.cli.output import check_output, deliver, say_what_was_read


def front(
    instance: flags.Instance,
    /,
    *,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    rules: flags.RuleOptions = flags.RULE_DEFAULTS,
    search: flags.SearchOptions = flags.SEARCH_DEFAULTS,
    exact: Annotated[bool, Parameter(group=flags.SEARCH)] = False,
    workers: flags.WorkerOptions = flags.WORKER_DEFAULTS,
    output: flags.OutputOptions = flags.OUTPUT_DEFAULTS,
) -> Status:
    """Show what it costs to share the work more evenly.

    `--out` saves every plan as .json, or one row of figures for each as .csv.

    Example: `sdvrp front R-25 --seconds 10 --out front.json --plot front.png`

    Then take one of its plans: `sdvrp evaluate R-25 front.json --pick 3 --out plan.csv`

    Args:
        exact: Get the front from the MIP. For tiny problems only.
    """
    check_output(output, instance, problem, of_front=True)
    case = sdvrp.read(instance, **problem.given(), **rules.given())
    say_what_was_read(instance, case)
    with working() as progress:
        plans = sdvrp.front(
            case, exact=exact, progress=progress, **search.given(), **workers.given()
        )
    return deliver(plans, output)
