"""Which format an instance file has."""

from pathlib import Path

from sdvrp.errors import InputError
from sdvrp.formats.customers import read_customers
from sdvrp.formats.instance import Instance
from sdvrp.formats.options import ReadOptions
from sdvrp.formats.sheets import candidates, open_file
from sdvrp.formats.sol import is_sol
from sdvrp.formats.solomon import is_solomon, read_solomon
from sdvrp.formats.vrplib import is_vrplib, read_vrplib
from sdvrp.formats.vrprep import read_vrprep


def read_instance(path: Path, options: ReadOptions) -> Instance:
    contents = open_file(path, options.encoding)
    if isinstance(contents, str):
        if contents[:1_000].lstrip().startswith("<"):
            return read_vrprep(path, contents)
        if is_vrplib(contents):
            return read_vrplib(path, contents)
        if is_solomon(contents):
            return read_solomon(path, contents)
        if is_sol(contents) or contents[:1_000].lstrip().startswith("{"):
            raise InputError(f"{path}: this looks like a plan, but an instance goes here")
    return read_customers(path, candidates(path, contents), options)
