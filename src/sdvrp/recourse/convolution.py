"""The demand of a route under a law with no closed form, by convolution along it."""

from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.plan import Visit
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record, records

_PRODUCTS_OF_SHORT_TABLES = 250_000
NEGLIGIBLE_CHANCE = 1e-16


class Atom:
    """One possible demand of a visit."""

    units: int
    chance: float


class Outcomes(NamedTuple):
    """The possible demands of one visit, from the least up."""

    atoms: Records[Atom]

    @inline
    def least(self) -> int:
        return self.atoms[0].units

    @inline
    def most(self) -> int:
        return self.atoms[len(self.atoms) - 1].units


class Extent:
    row: int
    width: int
    products: int
    """How many all its sums have taken."""


class RunningTotal(Bundle):
    """The demand of some visits, for a kernel that adds them one by one."""

    rows: Floats
    """Two tables, which take turns."""
    extent: Extent

    @inline
    def clear(self) -> None:
        self.extent.row, self.extent.width, self.rows[0, 0] = 0, 1, 1.0

    @kernel
    def add(self, demand: Outcomes, most_units: int) -> None:
        """Totals above `most_units` are left out."""
        extent = self.extent
        total = self.rows[extent.row, : extent.width]
        width = min(extent.width + demand.most(), most_units + 1)
        result = self.rows[1 - extent.row, :width]
        for units in range(len(result)):
            result[units] = 0.0
        convolve(total, demand, result[demand.least() :])
        extent.row, extent.width = 1 - extent.row, len(result)
        extent.products += len(total) * len(demand.atoms)

    @inline
    def chance_of(self, units: int) -> float:
        """For fewer units than `extent.width`."""
        return self.rows[self.extent.row, units]


def running_total(width: int) -> RunningTotal:
    return RunningTotal(np.zeros((2, width)), record(Extent))


def atoms_of(tables: list[Floats]) -> tuple[Records[Atom], Integers]:
    """The tables end to end, after an atom for no demand, and where each of them all ends."""
    return _atoms([np.ones(1), *tables], NEGLIGIBLE_CHANCE)


def _atoms(tables: list[Floats], negligible: float) -> tuple[Records[Atom], Integers]:
    units = [np.flatnonzero(table > negligible) for table in tables]
    atoms = records(Atom, sum(map(len, units)))
    atoms["units"] = np.concatenate(units)
    atoms["chance"] = np.concatenate([table[at] for table, at in zip(tables, units, strict=True)])
    return atoms, np.cumsum([len(each) for each in units])


def running_totals(demand: Demand, visits: Iterable[Visit]) -> list[Floats]:
    """The probabilities of the demand of the first 0, 1, 2, … visits."""
    tables = (demand.table_of(visit) for visit in visits)
    nothing: Floats = np.ones(1)
    return list(accumulate(tables, _exact_sum, initial=nothing))


def subset_totals(demand: Demand, visits: Iterable[Visit]) -> list[Floats]:
    """The probabilities of the demand of each subset of the visits, indexed by bit mask."""
    totals: list[Floats] = [np.ones(1)]
    for visit in visits:
        table = demand.table_of(visit)
        totals += [_quick_sum(total, table) for total in totals]
    return totals


def _exact_sum(total: Floats, table: Floats) -> Floats:
    """The table of a sum. A long table from a history is mostly zeros, which are skipped."""
    if len(total) * len(table) < _PRODUCTS_OF_SHORT_TABLES:
        return np.convolve(total, table)
    result = np.zeros(len(total) + len(table) - 1)
    atoms = _atoms([table], 0.0)[0]
    convolve(total, Outcomes(atoms), result[atoms[0].units :])
    return result


def _quick_sum(one: Floats, other: Floats) -> Floats:
    """The table of a sum. Long tables go through the FFT, which is off by about 1e-16."""
    if len(one) * len(other) < _PRODUCTS_OF_SHORT_TABLES:
        return np.convolve(one, other)
    size = len(one) + len(other) - 1
    padded = 1 << size.bit_length()
    return np.fft.irfft(np.fft.rfft(one, padded) * np.fft.rfft(other, padded), padded)[:size]


@kernel
def convolve(total: Floats, demand: Outcomes, result: Floats) -> None:
    """Add to `result` the table of a sum, from its least value on and as far as there is room."""
    for index in range(len(demand.atoms)):
        atom = demand.atoms[index]
        chance, shifted = atom.chance, result[atom.units - demand.least() :]
        for before in range(min(len(total), len(shifted))):
            shifted[before] += chance * total[before]
