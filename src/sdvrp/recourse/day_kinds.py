"""The demand of some visits on each kind of day, as kernels take it. A plain law has one kind."""

from collections.abc import Sequence
from enum import IntEnum, auto
from typing import Any

import numpy as np

from sdvrp.model.demand import Demand
from sdvrp.model.plan import Visit
from sdvrp.recourse.convolution import Atom, atoms_of
from sdvrp.recourse.totals import means_of, no_demand_probabilities
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle
from sdvrp.support.compiled.records import Records, records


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
    first_atom: int
    """Where its table lies among the atoms, if it has one."""
    end_atom: int


class DayKinds(Bundle):
    kinds: Records[DayKind]
    orders: Records[Order]
    """By row and kind. Row 0 is no demand, and the visits follow."""
    atoms: Records[Atom]


def day_kinds(law: Demand, visits: Sequence[Visit]) -> DayKinds:
    kinds = records(DayKind, len(law.kinds))
    orders = records(Order, len(visits) + 1, len(kinds))
    kinds["chance"], kinds["dispersion"] = law.chances, [kind.dispersion for _, kind in law.kinds]
    random_form = Form.COUNTED if law.sums_by_mean else Form.TABLE
    kinds["form"] = [Form.CERTAIN if kind.is_certain else random_form for _, kind in law.kinds]
    orders["load"][1:] = means_of(law, visits).T
    if law.common_law:
        orders["no_demand"][1:] = no_demand_probabilities(law, visits).T
    else:
        orders["no_demand"][1:] = orders["load"][1:] == 0
    orders["variance"] = orders["load"] * kinds["dispersion"]
    tabled = np.flatnonzero(kinds["form"] == Form.TABLE)
    laws = [law.kinds[kind].law for kind in tabled]
    atoms, ends = atoms_of([each.table_of(visit) for visit in visits for each in laws])
    if len(tabled):
        grid: Any = orders
        grid[1:, tabled] = _with_tables(grid[1:, tabled], atoms, ends)
    return DayKinds(kinds, orders, atoms)


def _with_tables(orders: Records[Order], atoms: Records[Atom], ends: Integers) -> Records[Order]:
    firsts, means = ends[:-1], np.repeat([0, *orders["load"].flat], np.diff(ends, prepend=0))
    figures = {
        "first_atom": firsts,
        "end_atom": ends[1:],
        "no_demand": atoms["chance"][firsts] * (atoms["units"][firsts] == 0),
        "variance": np.add.reduceat(atoms["chance"] * (atoms["units"] - means) ** 2, firsts),
    }
    for name, values in figures.items():
        orders[name] = values.reshape(orders.shape)
    return orders
