"""`sdvrp roads`."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from sdvrp.cli import flags
from sdvrp.cli.console import Status, say
from sdvrp.formats.files import require_writable
from sdvrp.support.errors import InputError


def roads(
    instance: flags.Instance,
    /,
    *,
    problem: flags.ProblemOptions = flags.PROBLEM_DEFAULTS,
    out: Annotated[Path | None, Parameter(group=flags.OUTPUT)] = None,
    durations_out: Annotated[Path | None, Parameter(group=flags.OUTPUT)] = None,
) -> Status:
    """Save the distances and the driving times between all places, from a map or a server.

    Example: `sdvrp roads shops.csv --map town.osm.pbf --out km.csv --durations-out minutes.csv`

    Args:
        out: Save the kilometres, as --matrix reads them: .csv or .xlsx.
        durations_out: Save the minutes, as --durations reads them: .csv or .xlsx.
    """
    from sdvrp.formats.reading import read_roads
    from sdvrp.formats.writing import SHEET_SUFFIXES, write_matrix

    if not (out or durations_out):
        raise InputError("give --out for the kilometres, or --durations-out for the minutes")
    if out and durations_out and out.resolve() == durations_out.resolve():
        raise InputError(f"{out}: --out and --durations-out must be two files")
    for path in filter(None, (out, durations_out)):
        require_writable(path, SHEET_SUFFIXES, keep=problem.files(instance))
    ids, matrices = read_roads(instance, **problem.given())
    for target, unit in ((out, "kilometres"), (durations_out, "minutes")):
        if target:
            write_matrix(getattr(matrices, unit), ids, target)
            say(f"{target}: the {unit} between {len(ids):,} places")
    return Status.DONE
