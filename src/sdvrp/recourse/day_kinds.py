"""The demand of some visits on each kind of day, as kernels take it. A plain law has one kind."""

from collections.abc import Sequence
from enum import IntEnum, auto
from typing import Any

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.demand.thinning import add_share
from sdvrp.model.plan import Visit
from sdvrp.recourse.convolution import NEGLIGIBLE_CHANCE, Atom, Outcomes, atoms_of
from sdvrp.recourse.totals import means_of, no_demand_probabilities
from sdvrp.support.arrays import Floats, Integers
from sdvrp.support.compiled import Bundle, inline, kernel
from sdvrp.support.compiled.records import Records, record, records

_MOST_THINNED_ATOMS = 2_000_000


class Form(IntEnum):
    """How a visit's demand is known."""

    CERTAIN = auto()
    COUNTED = auto()
    """Poisson or negative binomial. If one kind is, all are, with one dispersion."""
    TABLE = auto()


class DayKind:
    chance: float
    form: int
    dispersion: float


class Order:
    """The demand of one visit on one kind of day."""

    load: float
    no_demand: float
    variance: float
    third_moment: float
    """About the mean. Only an order with a table has it."""
    first_atom: int
    """Where a table lies among the atoms: its own, or the one that it is thinned from."""
    end_atom: int
    share: float
    """Of that table's units."""
    first_thinned: int
    """Where its own table lies on the shelf, if it is of the shelf's edition."""
    end_thinned: int
    edition: int


class Shelf:
    used: int
    edition: int
    """New each time that the shelf is full, and is cleared."""


class DayKinds(Bundle):
    """A share's table is made when it is asked for: those of all shares could fill gigabytes."""

    kinds: Records[DayKind]
    orders: Records[Order]
    """By row and kind. Row 0 is no demand, and the visits follow."""
    atoms: Records[Atom]
    largest: int
    """The most units that any table allows."""
    shelf: Shelf
    thinned: Records[Atom]
    table: Floats
    """Room to thin one order. It holds zeros in between."""

    @inline
    def outcomes(self, order: Order) -> Outcomes:
        """They last until the next call."""
        if order.share == 1:
            return Outcomes(self.atoms[order.first_atom : order.end_atom])
        if order.edition != self.shelf.edition:
            self._thin(order)
        return Outcomes(self.thinned[order.first_thinned : order.end_thinned])

    @kernel
    def _thin(self, order: Order) -> None:
        shelf, table = self.shelf, self.table[: 1 + self.atoms[order.end_atom - 1].units]
        if shelf.used + len(table) > len(self.thinned):
            shelf.used, shelf.edition = 0, shelf.edition + 1
        for index in range(order.first_atom, order.end_atom):
            add_share(self.atoms[index].units, self.atoms[index].chance, order.share, table)
        order.first_thinned, order.edition = shelf.used, shelf.edition
        for units in range(len(table)):
            atom = self.thinned[shelf.used]
            atom.units, atom.chance, table[units] = units, table[units], 0.0
            shelf.used += atom.chance > NEGLIGIBLE_CHANCE
        order.end_thinned = shelf.used


def day_kinds(law: Demand, visits: Sequence[Visit]) -> DayKinds:
    kinds = records(DayKind, len(law.kinds))
    orders: Any = records(Order, len(visits) + 1, len(kinds))
    kinds["chance"], kinds["dispersion"] = law.chances, [kind.dispersion for _, kind in law.kinds]
    random_form = Form.COUNTED if law.sums_by_mean else Form.TABLE
    kinds["form"] = [Form.CERTAIN if kind.is_certain else random_form for _, kind in law.kinds]
    orders["load"][1:], orders["share"], orders["end_atom"] = means_of(law, visits).T, 1, 1
    if law.common_law:
        orders["no_demand"][1:] = no_demand_probabilities(law, visits).T
    else:
        orders["no_demand"][1:] = orders["load"][1:] == 0
    orders["variance"] = orders["load"] * kinds["dispersion"]
    tabled, atoms = np.flatnonzero(kinds["form"] == Form.TABLE), atoms_of([])[0]
    if len(tabled):
        atoms, figures = _tables([law.kinds[kind].law for kind in tabled], visits)
        for name, values in figures.items():
            orders[name][1:, tabled] = values
    largest = int(atoms["units"].max())
    room = min(int((orders["share"] < 1).sum()) * (largest + 1), _MOST_THINNED_ATOMS)
    shelf, table = record(Shelf, edition=1), np.zeros(largest + 1)
    return DayKinds(kinds, orders, atoms, largest, shelf, records(Atom, room), table)


def _tables(laws: list[Demand], visits: Sequence[Visit]) -> tuple[Records[Atom], dict[str, Any]]:
    """The atoms, and by visit and law the fields of `Order` that follow from them."""
    listed, shares = np.array(visits), np.ones(len(visits))
    if all(law.splits_by_thinning for law in laws):
        shares, listed[:, 1] = listed[:, 1].copy(), 1
    sources, source_of = np.unique(listed, axis=0, return_inverse=True)
    tables = [law.table_of(Visit(int(c), share)) for c, share in sources.tolist() for law in laws]
    atoms, ends = atoms_of(tables)
    table_of = source_of.reshape(-1, 1) * len(laws) + np.arange(len(laws))
    units, chances, s = atoms["units"], atoms["chance"], shares[:, None]

    def mean_of(values: Floats | Integers) -> Floats:
        return np.add.reduceat(chances * values, ends[:-1])

    means = mean_of(units)
    offsets = units - np.repeat([0, *means], np.diff(ends, prepend=0))
    mean, variance = means[table_of], mean_of(offsets**2)[table_of]
    third = s**3 * mean_of(offsets**2 * offsets)[table_of] + 3 * s**2 * (1 - s) * variance
    no_demand = np.zeros(table_of.shape)
    for share in np.unique(shares):
        none_falls = (1 - share) ** np.arange(1 + units.max())
        no_demand[shares == share] = mean_of(none_falls[units])[table_of[shares == share]]
    return atoms, {
        "no_demand": no_demand,
        "variance": s**2 * variance + s * (1 - s) * mean,
        "third_moment": third + s * (1 - s) * (1 - 2 * s) * mean,
        "first_atom": ends[table_of],
        "end_atom": ends[table_of + 1],
        "share": s,
    }
