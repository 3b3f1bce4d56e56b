"""One HiGHS model that follows a Pyomo model as it grows.

Pyomo's own persistent interface offers no callbacks, which Ctrl-C and a moving bound need, and it
takes over the process's standard streams while it solves.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import highspy
import numpy as np
import pyomo.environ as pyo
from pyomo.repn import generate_standard_repn

from sdvrp.mip.compact.constraints import Model
from sdvrp.mip.highs import FOR_PROOFS, Highs, set_integer, suggest_basis
from sdvrp.support.arrays import Floats
from sdvrp.support.errors import InputError

# Presolve cannot be interrupted, and takes seconds on more free columns than this.
_MOST_TO_PRESOLVE = 1_500
# Factors below its tolerance can make HiGHS call a feasible model infeasible.
_SPECK = 1e-7
_BASIC, _AT_BOUND = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kNonbasic


class Basis(NamedTuple):
    constraints: list[int]
    """The identity of each row's constraint, which outlasts changes to the row."""
    statuses: Any


class Row(NamedTuple):
    """`lower` ≤ Σ factor·variable ≤ `upper`"""

    lower: float
    variables: list[Any]
    factors: list[float]
    upper: float


def as_row(constraint: Any, name: object) -> Row:
    """A linear constraint, scaled if its factors are all small or all large."""
    try:
        low, body, high = constraint.to_bounded_expression(evaluate_bounds=True)
        terms = generate_standard_repn(body, quadratic=False)
    except (ValueError, TypeError) as error:
        raise InputError(f"{name} cannot be evaluated: {' '.join(str(error).split())}") from None
    if not terms.is_linear():
        raise InputError(f"{name} is not linear")
    if not all(map(math.isfinite, (terms.constant, *terms.linear_coefs))):
        raise InputError(f"{name} holds a number that is not finite")
    sizes = [abs(factor) for factor in terms.linear_coefs if factor] or [1]
    scale = min(max(1, min(sizes)), max(sizes))
    return Row(
        -math.inf if low is None else (low - terms.constant) / scale,
        list(terms.linear_vars),
        [factor / scale for factor in terms.linear_coefs],
        math.inf if high is None else (high - terms.constant) / scale,
    )


def _without_specks(row: Row) -> Row:
    """The row without its negligible terms, and wider by as much as they could add."""
    lower, variables, factors, upper = row.lower, [], [], row.upper
    for variable, factor in zip(row.variables, row.factors, strict=True):
        if abs(factor) < _SPECK and variable.bounds == (0, 1):
            lower, upper = lower - max(factor, 0), upper - min(factor, 0)
        else:
            variables.append(variable)
            factors.append(factor)
    return Row(lower, variables, factors, upper)


class Link:
    """Holds the LP. It is an integer program only within `as_mip`."""

    def __init__(self, model: Model) -> None:
        self.highs = Highs(**FOR_PROOFS)
        self._model = model
        self._variables: list[Any] = []
        self._columns: dict[int, int] = {}
        self._rows: list[tuple[Any, Any]] = []
        """Each row's constraint, and the relation that it held when the row was made."""

    def update(self) -> None:
        """Drop the rows whose constraints have changed or gone, and add the new ones."""
        constraints = self._model.component_data_objects(pyo.Constraint, active=True)
        missing = {id(each.expr): each for each in constraints}
        kept = [missing.pop(id(relation), None) is not None for _, relation in self._rows]
        stale = np.flatnonzero(np.logical_not(kept))
        self.highs.deleteRows(len(stale), stale)
        self._rows = [row for row, keep in zip(self._rows, kept, strict=True) if keep]
        self._add_rows(list(missing.values()))

    def basis(self) -> Basis | None:
        statuses = self.highs.getBasis()
        return Basis([id(each) for each, _ in self._rows], statuses) if statuses.valid else None

    def start_from(self, basis: Basis | None) -> None:
        """Start the next LP from an earlier one's basis, as far as it still fits."""
        if basis:
            rows = dict(zip(basis.constraints, basis.statuses.row_status, strict=True))
            columns, start = basis.statuses.col_status, highspy.HighsBasis()
            start.row_status = [rows.get(id(each), _BASIC) for each, _ in self._rows]
            start.col_status = columns + [_AT_BOUND] * (len(self._variables) - len(columns))
            start.valid = start.alien = True
            suggest_basis(self.highs, start)

    def minimise(self, objective: Any) -> None:
        terms = generate_standard_repn(objective, quadratic=False)
        columns = self._columns_of(terms.linear_vars)
        self._add_columns()
        costs = np.zeros(len(self._variables))
        costs[columns] = terms.linear_coefs
        self.highs.changeColsCost(len(costs), np.arange(len(costs)), costs)

    def load(self, values: Floats) -> None:
        """Give the Pyomo variables these values of the columns."""
        for variable, value in zip(self._variables, values.tolist(), strict=False):
            variable.set_value(value, skip_validation=True)

    def reduced_costs(self, variables: list[Any]) -> Floats:
        duals = np.array(self.highs.getSolution().col_dual)
        return duals[[self._columns[id(variable)] for variable in variables]]

    def too_dear(self, reach: float) -> Any:
        """After the LP: the 0-1 columns that would add more than `reach` to its optimum."""
        prefix = self._model.prefix  # continuous, but whole wherever x and the shares are
        is_binary = [
            each.is_binary() or each.parent_component() is prefix for each in self._variables
        ]
        return np.flatnonzero(
            np.where(is_binary, self.highs.getSolution().col_dual, 0) > reach + 1e-6
        )

    @contextmanager
    def as_mip(self, unused: Any, *, presolve: bool) -> Iterator[None]:
        """Make the integer variables whole, and hold these 0-1 columns at 0."""
        integers = np.flatnonzero([variable.is_integer() for variable in self._variables])
        _, _, _, lower, upper, _ = self.highs.getCols(len(unused), unused)
        set_integer(self.highs, integers)
        self.highs.changeColsBounds(len(unused), unused, lower, lower)
        is_small = len(self._variables) - len(unused) < _MOST_TO_PRESOLVE
        self.highs.set_options(presolve="on" if presolve and is_small else "off")
        yield
        self.highs.set_options(presolve="off")
        self.highs.changeColsBounds(len(unused), unused, lower, upper)
        set_integer(self.highs, integers, False)

    def _add_rows(self, constraints: list[Any]) -> None:
        lower, upper, starts = [], [], []
        columns: list[int] = []
        values: list[float] = []
        for constraint in constraints:
            self._model.check()
            row = _without_specks(as_row(constraint, constraint))
            lower.append(row.lower)
            upper.append(row.upper)
            starts.append(len(columns))
            columns += self._columns_of(row.variables)
            values += row.factors
            self._rows.append((constraint, constraint.expr))
        self._add_columns()
        self.highs.addRows(len(starts), lower, upper, len(columns), starts, columns, values)

    def _columns_of(self, variables: list[Any]) -> list[int]:
        for variable in variables:
            if id(variable) not in self._columns:
                self._columns[id(variable)] = len(self._variables)
                self._variables.append(variable)
        return [self._columns[id(variable)] for variable in variables]

    def _add_columns(self) -> None:
        new = self._variables[self.highs.getNumCol() :]
        bounds = np.array([variable.bounds for variable in new], dtype=float).reshape(-1, 2)
        lower, upper = np.where(np.isnan(bounds), [-math.inf, math.inf], bounds).T
        whole = [variable.is_integer() for variable in new]
        lower, upper = np.where(whole, [np.ceil(lower), np.floor(upper)], [lower, upper])
        self.highs.addVars(len(new), lower, upper)
