"""Save a result in the format that the file's name asks for."""

from sdvrp.formats.files import PathLike, require_writable, write_whole
from sdvrp.formats.json_out import document, to_json
from sdvrp.result import Result, Simulation
from sdvrp.tradeoff import Front

PLAN_SUFFIXES = FRONT_SUFFIXES = (".json",)


def write(outcome: Result | Front | Simulation, path: PathLike) -> None:
    """Save a result, whole or not at all."""
    require_writable(path, PLAN_SUFFIXES)
    write_whole(path, to_json(document(outcome)))
