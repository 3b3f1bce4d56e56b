"""`sdvrp reproduce`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

import sdvrp
from sdvrp.cli import flags
from sdvrp.cli.console import Status, say, show, show_json, working


def reproduce(
    *,
    out: Annotated[Path, Parameter(group=flags.OUTPUT)],
    quick: Annotated[bool, Parameter(group=flags.SEARCH)] = False,
    seed: flags.Seed = 1,
    exact_seconds: Annotated[float | None, Parameter(group=flags.SEARCH)] = None,
    workers: flags.WorkerOptions = flags.WORKER_DEFAULTS,
    json: flags.Json = False,
) -> Status:
    """Run the paper's study, and test its claims.

    Each finished run is saved, so after Ctrl-C the same command resumes.

    Example: `sdvrp reproduce --out study --quick --workers 2`

    Args:
        out: The folder for Figures 1 to 5, Table 1, their CSV files and index.html.
        quick: Shorter runs, for a study of about a minute.
        exact_seconds: The MIP's budget for each case. Default: 60, or 2 with --quick.
    """
    from sdvrp.study.tables import study_document, study_view

    options = {"quick": quick, "seed": seed, "exact_seconds": exact_seconds, **workers.given()}
    try:
        with working() as progress:
            study = sdvrp.reproduce(out, progress=progress, **options)
    except KeyboardInterrupt as stop:
        say(f"interrupted: {stop or 'finished runs are saved'}; the same command resumes")
        return Status.INTERRUPTED
    if json:
        show_json(study_document(study))
    else:
        show(study_view(study))
    say(f"The figures and findings are in {out / 'index.html'}")
    return Status.DONE
