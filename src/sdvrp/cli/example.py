"""`sdvrp example`."""

import shlex
from pathlib import Path

from sdvrp.cli.console import Status


def example(folder: Path, /) -> Status:
    """Write a small planner's case, to run at once and then to make your own.

    Example: `sdvrp example lyon`

    Args:
        folder: Where to write case.toml and its tables. No file is overwritten.
    """
    from sdvrp.formats.example import write_example

    case, *tables = write_example(folder)
    print(f"Wrote {case}, with {' and '.join(table.name for table in tables)}. To plan its routes:")
    print(f"\n    sdvrp solve {shlex.quote(str(case))}")
    return Status.DONE
