"""A user's own constraints: handed to HiGHS, and checked on each plan with its true figures."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import fmean
from typing import Any

import pyomo.environ as pyo

from sdvrp.mip.compact.constraints import Model
from sdvrp.mip.compact.link import Row, as_row
from sdvrp.mip.highs import DROPPED_ENTRY
from sdvrp.model.result import Result
from sdvrp.support.errors import InputError

_TOLERANCE, _ROUNDING = 1e-6, 1e-12


class Additions:
    """Linear constraints, each under the name that its author knows."""

    def __init__(self, model: Model, constraints: list[tuple[str, Any]]) -> None:
        self._model = model
        self._rows = [(name, self._admit(name, each)) for name, each in constraints]
        self.best_values: list[tuple[Any, float]] = []

    def __len__(self) -> int:
        return len(self._rows)

    def broken(self, vehicles: list[int], result: Result) -> list[tuple[str, bool]]:
        """The constraints that the model's solution breaks, and if its plan alone decides each."""
        self._set_true_values(vehicles, result)
        ours = self._model.original.variables
        return [
            (name, all(variable in ours for variable in row.variables))
            for name, row in self._rows
            if not self._holds(row)
        ]

    def keep_values(self) -> None:
        """Note the solution, to leave it in the model at the end."""
        variables = [*self._model.component_data_objects(pyo.Var)]
        variables += [variable for _, row in self._rows for variable in row.variables]
        self.best_values = [(variable, variable.value) for variable in variables]

    def _holds(self, row: Row) -> bool:
        terms = [each.value * by for each, by in zip(row.variables, row.factors, strict=True)]
        size, ours = math.fsum(map(abs, terms)), self._model.original.variables
        is_exact = all(each in ours or each.is_integer() for each in row.variables)
        slack = _TOLERANCE * (min(size, 1) if is_exact else 1) + _ROUNDING * size
        return row.lower - slack <= math.fsum(terms) <= row.upper + slack

    def _set_true_values(self, vehicles: list[int], result: Result) -> None:
        """Replace what HiGHS gives within its tolerances, and the model's estimates."""
        model = self._model
        lengths = [route.length / model.unit for route in result.routes]
        length_of, mean = dict(zip(vehicles, lengths, strict=True)), fmean(lengths)
        values = [(model.mean, mean), (model.sigma, result.imbalance / model.unit)]
        for m in model.M:
            values += (model.w[m], length_of.get(m, 0)), (model.mean_of[m], mean * (m in length_of))
        for _, row in self._rows:
            values += [(each, round(each.value)) for each in row.variables if each.is_integer()]
        for variable, value in values:
            variable.set_value(value, skip_validation=True)

    def _admit(self, name: str, constraint: Any) -> Row:
        model = self._model
        estimates = [model.recourse, model.prefix, model.square, model.moment, model.sigma_of]
        estimates += [] if model.balanced else [model.sigma]
        for part in _parts(constraint.expr):
            if _is_among(part, estimates):
                raise InputError(f"{name} uses {part.name}, which the model only estimates")
        row = as_row(constraint, name)
        for variable, factor in zip(row.variables, row.factors, strict=True):
            if not (variable.is_continuous() or variable.is_integer()):
                raise InputError(f"the domain of {variable.name} must be a range")
            if variable not in model.original.variables and _is_lost(variable, factor):
                raise InputError(
                    f"in {name}, the factor of {variable.name} is too small for HiGHS "
                    "beside the others: give that variable a larger unit"
                )
        if model.horizon < math.inf and self._needs_long_routes(row):
            raise InputError(
                f"{name} favours long routes, and the model shortens roads to {model.horizon:g}: "
                "give missing roads as infinite"
            )
        return row

    def _needs_long_routes(self, row: Row) -> bool:
        """Whether a plan could keep the row on the true roads, and break it on shortened ones."""
        model = self._model
        for variable, factor in zip(row.variables, row.factors, strict=True):
            least = (row.lower if factor > 0 else row.upper) / factor
            is_plain = len(row.variables) == 1 and _is_among(variable, [model.w])
            if _is_among(variable, [model.w, model.mean, model.mean_of, model.sigma]) and (
                least > (model.horizon / model.unit if is_plain else -math.inf)
            ):
                return True
        return False


@contextmanager
def additions_to(model: Model) -> Iterator[Additions]:
    """What the user has added. Meanwhile, constraints stand in for fixings and changed bounds."""
    constraints = [(each.name, each) for each in model.original.added_constraints()]
    changed = list(model.original.changed_variables())
    before = [(each, each.lower, each.upper, each.fixed, each.value) for each, _ in changed]
    model.user_bounds, additions = pyo.ConstraintList(), None
    try:
        for variable, bounds in changed:
            if variable.fixed and variable.value is None:
                raise InputError(f"{variable.name} is fixed, but has no value")
            constraints += [
                (f"the bound on {variable.name}", model.user_bounds.add(relation))
                for relation in _relations(variable, *bounds)
            ]
            variable.unfix()
            variable.bounds = bounds
            variable.set_value(0)  # HiGHS gives no value to one that is in no row
        model.original.record()
        additions = Additions(model, constraints)
        yield additions
    finally:
        model.del_component(model.user_bounds)
        model.original.record()
        for variable, value in additions.best_values if additions is not None else ():
            variable.set_value(value, skip_validation=True)
        for variable, lower, upper, fixed, value in before:
            variable.bounds, variable.fixed = (lower, upper), fixed
            if fixed:
                variable.set_value(value, skip_validation=True)


def _relations(variable: Any, lower: float | None, upper: float | None) -> Iterator[Any]:
    """What the user asks of a variable that had these bounds."""
    if variable.fixed:
        yield variable == variable.value
    if variable.lb not in (None, lower):
        yield variable >= variable.lb
    if variable.ub not in (None, upper):
        yield variable <= variable.ub


def _is_lost(variable: Any, factor: float) -> bool:
    """Whether HiGHS would drop this term, though it could count."""
    largest = max(math.inf if bound is None else abs(bound) for bound in variable.bounds)
    return 0 < abs(factor) <= DROPPED_ENTRY and abs(factor) * largest > _TOLERANCE / 10


def _parts(expression: Any) -> Iterator[Any]:
    """The variables and named expressions within an expression."""
    stack = [expression]
    while stack:
        node = stack.pop()
        if hasattr(node, "parent_component"):
            yield node
        stack += getattr(node, "args", ())


def _is_among(part: Any, components: list[Any]) -> bool:
    return any(part.parent_component() is component for component in components)
