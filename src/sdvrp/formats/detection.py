"""Which format an instance file has."""

import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from sdvrp.formats.benchmarks.cordeau import is_cordeau, read_cordeau
from sdvrp.formats.benchmarks.dimacs import is_dimacs, read_dimacs
from sdvrp.formats.benchmarks.solomon import is_solomon, read_solomon
from sdvrp.formats.benchmarks.taillard import is_taillard, read_taillard
from sdvrp.formats.benchmarks.vrplib import is_vrplib, read_vrplib
from sdvrp.formats.benchmarks.vrprep import read_vrprep
from sdvrp.formats.bundled import locate
from sdvrp.formats.encodings import decode
from sdvrp.formats.files import PathLike, read_bytes, without_sheet
from sdvrp.formats.instance import Instance, Offer
from sdvrp.formats.options.fleets import StatedVehicle, stated_vehicles
from sdvrp.formats.options.read_options import ReadOptions, named_files
from sdvrp.formats.plans.sol import is_sol
from sdvrp.formats.tables.companions import as_tables, is_pipe
from sdvrp.formats.tables.customers.reader import read_customers
from sdvrp.formats.tables.fleet.reader import read_fleet, read_offer
from sdvrp.formats.tables.sheets import Sheet, candidates, open_file
from sdvrp.formats.tables.workbook import is_workbook
from sdvrp.formats.text import Unusable, looks_like_json, require_usable, warn
from sdvrp.model.rules import Rules
from sdvrp.support.errors import InputError, SdvrpWarning

_OUR_JSON = re.compile(
    r'"visits"\s*:\s*\[\s*\{\s*"customer"|"fingerprint"\s*:|"routes"\s*:\s*\[\s*]'
)


def with_implied_limits(options: ReadOptions, rules: Rules) -> ReadOptions:
    """Any limit that is stated outside the files brings those in the files with it."""
    stated = options.limit, rules.max_stops, rules.max_distance
    is_implied = any(stated) or any(
        each.limits.keys() - {"depot"} for each in _given_vehicles(options)
    )
    return replace(options, limits=True) if is_implied else options


def read_instance(path: Path, options: ReadOptions) -> Instance:
    """It has times if the options ask for them, or if a vehicle has hours of its own."""
    offer = _offer(options) if options.limits else None
    if offer and offer.has_hours and options.timed is None:
        options = replace(options, timed=True)
    instance = _read_instance(path, options, offer)
    if instance.needs and not instance.is_table and (options.fleet or options.capacity):
        warn(f"{path}: its vehicles are replaced, so any may serve any customer")
        instance = replace(instance, needs={})
    return instance


def _given_vehicles(options: ReadOptions) -> list[StatedVehicle]:
    return stated_vehicles(options.fleet) if isinstance(options.fleet, list) else []


def _offer(options: ReadOptions) -> Offer:
    """A fleet's table is read in earnest later, and tells of its faults then."""
    given = _given_vehicles(options)
    offer = Offer(
        loads=[load for each in given for load in each.limits.get("max_loads", ())],
        skills=[skill for each in given for skill in each.limits.get("skills", ())],
        has_hours=any(each.holding(1)._has_hours for each in given),
    )
    if isinstance(path := options.fleet, Path) and not is_pipe(path):
        with warnings.catch_warnings(action="ignore", category=SdvrpWarning), suppress(InputError):
            offer = read_offer(path, as_tables(path, open_file(path, options.encoding)), options)
    return offer._replace(loads=[*options.load_limits, *offer.loads])


def _read_instance(path: Path, options: ReadOptions, offer: Offer | None) -> Instance:
    contents, path = open_file(path, options.encoding, options.sheet), without_sheet(path)
    if not isinstance(contents, str):
        return _from_workbook(path, contents, options, offer)
    if read_benchmark := _benchmark_reader(contents, options):
        return read_benchmark(path, contents)
    if is_sol(contents) or (looks_like_json(contents) and _OUR_JSON.search(contents)):
        raise InputError(f"{path}: this looks like a plan, but an instance goes here")
    if looks_like_json(contents):
        raise InputError(
            f"{path}: this JSON is an instance of a kind that sdvrp does not read; "
            "save the customers as a table (CSV or .xlsx), or as VRPLIB"
        )
    return read_customers(path, candidates(path, contents), options, offer)


def read_fleet_file(
    path: Path, instance: Instance, options: ReadOptions
) -> Sequence[StatedVehicle]:
    """The vehicles of a table, or of a benchmark file whose customers are of no concern."""
    contents = open_file(path, options.encoding)
    if isinstance(contents, str):
        # With no word of --timed.
        timed = ReadOptions(timed=True, vehicle_costs=options.vehicle_costs, limits=options.limits)
        if read_benchmark := _benchmark_reader(contents, timed):
            return read_benchmark(path, contents).fleet
    return read_fleet(path, as_tables(path, contents), instance, options)


def reads_a_table(source: PathLike, given: Mapping[str, Any]) -> bool:
    """Whether an instance, or a file among its options, is a table and no benchmark file."""
    others = (Path(file) for name, file in named_files(given).items() if name != "map")
    paths = [locate(source), *others]
    return any(_is_table(path, given.get("encoding")) for path in paths)


def _is_table(path: Path, encoding: str | None) -> bool:
    if not path.is_file():  # a sheet of a workbook, or a pipe, which cannot be read again
        return True
    if is_workbook(content := read_bytes(path)):
        return True
    with warnings.catch_warnings(action="ignore", category=SdvrpWarning):
        return not _benchmark_reader(decode(path, content, encoding), ReadOptions())


def _benchmark_reader(text: str, options: ReadOptions) -> Callable[[Path, str], Instance] | None:
    is_timed, has_costs = options.has_day, options.vehicle_costs is not False
    if text[:1_000].lstrip().startswith("<"):
        return partial(
            read_vrprep, is_timed=is_timed, has_costs=has_costs, has_limits=bool(options.limits)
        )
    if is_vrplib(text):
        return partial(read_vrplib, options=options)
    if is_solomon(text):
        return partial(read_solomon, is_timed=is_timed)
    if is_cordeau(text):
        return partial(read_cordeau, options=options)
    if is_taillard(text):
        return read_taillard
    return read_dimacs if is_dimacs(text) else None


def _from_workbook(
    path: Path, sheets: list[Sheet], options: ReadOptions, offer: Offer | None
) -> Instance:
    """Any text may be an id, but an error or an uncalculated formula may not."""
    instance = read_customers(path, sheets, options, offer)
    ids = set(instance.ids)
    rows = (row for sheet in sheets for row in sheet.rows() if not ids.isdisjoint(row.cells))
    unusable = [cell for row in rows for cell in row.cells if isinstance(cell, Unusable)]
    for cell in filter(ids.__contains__, unusable):
        require_usable(cell)
    if unusable:  # it may have been meant to mark the depot
        warn(f"{len(unusable)} cell(s) without a value are not used, such as {unusable[0].fault}")
    return instance
