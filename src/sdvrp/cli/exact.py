"""`sdvrp exact`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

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
from sdvrp.formats.files import require_writable
from sdvrp.support.errors import InputError


@Parameter(name="*", group=flags.SEARCH)
@dataclass(frozen=True, kw_only=True)
class ProofOptions(flags.Options):
    formulation: Literal["auto", "compact", "routes"] = "auto"
    """Set partitioning (routes), which auto prefers, or the paper's model (compact)."""
    seconds: flags.Seconds = None
    memory_gb: float | None = None
    """The most memory that set partitioning may take. Default: 4."""


def exact(
    instance: flags.Instance,
    /,
    *,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    rules: flags.RuleOptions = flags.RULE_DEFAULTS,
    alpha: flags.Alpha = 1.0,
    proof: ProofOptions = ProofOptions(),
    seed: flags.Seed = 1,
    start: flags.Start = None,
    no_start: Annotated[bool, Parameter(group=flags.SEARCH)] = False,
    output: flags.OutputOptions = flags.OUTPUT_DEFAULTS,
    lp: Annotated[Path | None, Parameter(group=flags.OUTPUT)] = None,
) -> Status:
    """Prove an optimum, or bound it.

    A short search, within the time limit, finds the starting plan. At the limit or Ctrl-C you
    get the best plan and a proven bound.

    Example: `sdvrp exact R-25 --share-steps 1 --seconds 60`

    Args:
        no_start: Run the MIP with no starting plan.
        lp: Write the compact model as an LP file, and do not solve it.
    """
    from sdvrp.formats.plans.opening import read_start

    if start and no_start:
        raise InputError("give either --start or --no-start, not both")
    if lp and output != flags.OUTPUT_DEFAULTS:
        raise InputError("--lp solves nothing, so the other output options cannot go with it")
    check_output(output, instance, problem)
    if lp:
        require_writable(lp, (".lp",))
    case = sdvrp.read(instance, **problem.given(), **rules.given())
    check_ids(output, case)
    plan = read_start(start, case) if start else None
    is_table = say_what_was_read(instance, case)
    if lp:
        from sdvrp.mip import write_lp

        write_lp(case, lp, alpha=alpha)
        return Status.DONE

    from sdvrp.solving.head_start import exact_from_search
    from sdvrp.solving.idle_drivers import warn_of_idle_drivers

    with working() as progress:
        if no_start:
            result = sdvrp.exact(case, alpha=alpha, progress=progress, **proof.given())
        else:
            result = exact_from_search(
                case, alpha=alpha, seed=seed, start=plan, progress=progress, **proof.given()
            )
    warn_of_idle_drivers(result)
    if is_table:
        say_if_reloads_are_planned(result)
    return deliver(result, output)
