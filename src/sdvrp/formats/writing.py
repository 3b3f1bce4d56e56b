"""Save a result in the format that the file's name asks for."""

import math
import re
import tempfile
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path

from sdvrp.formats.files import PathLike, require_writable, write_whole
from sdvrp.formats.geography.geojson import geojson_text
from sdvrp.formats.geography.gpx import gpx_text
from sdvrp.formats.plans.drivers_sheet import read_sheet
from sdvrp.formats.plans.json_writer import document, to_json
from sdvrp.formats.plans.sheet_writer import front_rows, sheet_rows
from sdvrp.formats.plans.sol import require_one_type, sol_text
from sdvrp.formats.tables.csv_writer import csv_text
from sdvrp.formats.tables.sheets import candidates, open_file
from sdvrp.formats.tables.workbook import workbook_bytes
from sdvrp.formats.text import located, quoted
from sdvrp.model.problem import Problem
from sdvrp.model.result import Result, Simulation
from sdvrp.model.tradeoff import Front
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

_ON_A_GLOBE = {".geojson": geojson_text, ".gpx": gpx_text}
SHEET_SUFFIXES = (".csv", ".xlsx")
FRONT_SUFFIXES = (".json", *SHEET_SUFFIXES)
PLAN_SUFFIXES = (*FRONT_SUFFIXES, ".sol", *_ON_A_GLOBE)

_ORDINARY_ID = re.compile(r"[^\W_]([\w .,&'()/-]{,200}[\w.)])?")
# What a sheet's text cannot hold: UTF-8 has no surrogates, and XML lacks more. Excel would read
# _x0041_ as A, and cuts a cell at 32,767 characters.
_NOT_XML = r"[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_UNWRITABLE = {
    ".csv": re.compile(r"[\ud800-\udfff]"),
    ".xlsx": re.compile(_NOT_XML + r"|\r|_x[\dA-Fa-f]{4}_|\A.{32768}", re.DOTALL),
    ".gpx": re.compile(_NOT_XML),
}


def write(outcome: Result | Front | Simulation, path: PathLike) -> None:
    """Save a result, whole or not at all, in the format that the suffix names.

    A plan is saved as .json, as a drivers' sheet (.csv or .xlsx), or as .sol if it has no splits
    and one type of vehicle. Places in degrees may be saved for a GIS or a navigator, as .geojson
    or .gpx.
    A front is saved as .json, or as a sheet with a row for each plan. A simulation takes .json.
    """
    suffix = Path(path).suffix.lower()
    if isinstance(outcome, Simulation):
        require_writable(path, (".json",))
    else:
        require_writable(path, FRONT_SUFFIXES if isinstance(outcome, Front) else PLAN_SUFFIXES)
    if isinstance(outcome, Result):
        require_savable(outcome.problem, path)
    with located(path):
        content = _content(outcome, suffix)
    write_whole(path, content)


def require_savable(problem: Problem, path: PathLike) -> None:
    """Refuse a file that would not read back as the plan, whichever plan is found."""
    suffix = Path(path).suffix.lower()
    with located(path):
        if suffix in _ON_A_GLOBE and not (problem.geographic and problem.coordinates is not None):
            raise InputError(f"a {suffix} file needs each place's latitude and longitude")
        if suffix == ".sol":
            require_one_type(problem)
        elif suffix in _UNWRITABLE:
            _require_names_kept(problem, suffix)


def _require_names_kept(problem: Problem, suffix: str) -> None:
    for vehicle in problem.vehicles:
        if _UNWRITABLE[suffix].search(vehicle.name):
            raise InputError(
                f"a {suffix} file cannot keep the name {quoted(vehicle.name)}; "
                "rename that vehicle, or save as .json"
            )
    is_sheet = suffix in SHEET_SUFFIXES
    nodes = problem.customers if is_sheet and len(problem.depots) == 1 else range(len(problem.ids))
    bad = (node for node in nodes if _UNWRITABLE[suffix].search(problem.ids[node]))
    odd = [node for node in problem.customers if not _ORDINARY_ID.fullmatch(problem.ids[node])]
    node = next(bad, None)
    if node is None and is_sheet and odd and not _read_back(problem, odd, suffix):
        node = next((each for each in odd if not _read_back(problem, [each], suffix)), odd[0])
    if node is not None:
        raise InputError(
            f"a {suffix} file cannot keep the id {quoted(problem.ids[node])}; "
            "rename that customer, or save as .json"
        )


def _read_back(problem: Problem, nodes: Sequence[int], suffix: str) -> bool:
    """The reader itself is the judge, so that none of its rules is repeated here."""
    vehicle = problem.vehicles[0]
    rows = [(1, problem.ids[node], vehicle.name, vehicle.depot or "") for node in nodes]
    with tempfile.TemporaryDirectory(prefix="sdvrp-") as folder:
        path = Path(folder, f"trial{suffix}")
        write_whole(path, _sheet([("route", "customer", "vehicle", "depot"), *rows], suffix))
        try:
            plan = read_sheet(path, candidates(path, open_file(path, None)), problem)
        except InputError:
            return False
    return list(plan.routes[0].customers) == list(nodes)


def _content(outcome: Result | Front | Simulation, suffix: str) -> str | bytes:
    if suffix == ".json" or isinstance(outcome, Simulation):
        return to_json(document(outcome))
    if suffix == ".sol" and isinstance(outcome, Result):
        return sol_text(outcome)
    if suffix in _ON_A_GLOBE and isinstance(outcome, Result):
        return _ON_A_GLOBE[suffix](outcome)
    rows = front_rows(outcome) if isinstance(outcome, Front) else sheet_rows(outcome)
    return _sheet(rows, suffix)


def write_matrix(values: Floats, ids: Sequence[str], path: PathLike) -> None:
    """As `--matrix` and `--durations` read it. A missing road is `inf`."""
    rows = (
        [name, *(each if each < math.inf else "inf" for each in row.tolist())]
        for name, row in zip(ids, values, strict=True)
    )
    write_whole(path, _sheet(chain([["", *ids]], rows), Path(path).suffix.lower()))


def _sheet(rows: Iterable[Sequence[object]], suffix: str) -> str | bytes:
    return csv_text(rows) if suffix == ".csv" else workbook_bytes(rows)
