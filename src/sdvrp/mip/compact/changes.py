"""What a user has done to a model since we last held it, and what of that must be refused."""

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

import pyomo.environ as pyo

from sdvrp.mip.compact.constraints import Model
from sdvrp.support.errors import InputError

_FORMULAS = pyo.Constraint, pyo.Expression, pyo.Objective
_DATA = "alpha", "cost_unit", "d", "demand", "steps", "unit", "vehicles"
# These state no condition, or one that the link to HiGHS reads.
_UNDERSTOOD = {
    *_FORMULAS,
    *(pyo.Block, pyo.Var, pyo.BooleanVar, pyo.Param, pyo.Suffix),
    *(pyo.Set, pyo.SetOf, pyo.RangeSet, pyo.BuildAction, pyo.BuildCheck),
}


class Original:
    """Our own parts of a model, as we left them."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._components = list(model.component_objects((pyo.Var, *_FORMULAS)))
        self._data = {name: deepcopy(getattr(model, name)) for name in _DATA}
        self._problem = model.problem
        self.record()

    def record(self) -> None:
        """Note our parts as they stand, with the cuts that have come since."""
        self._formulas, self.variables = [], pyo.ComponentMap()
        for component in self._components:
            for each in component.values():
                if component.ctype is pyo.Var:
                    self.variables[each] = each.domain, each.bounds
                else:
                    self._formulas.append((each, each.name, each.expr))

    def added_constraints(self) -> list[Any]:
        """The user's active constraints. Raises InputError at what no proof could honour."""
        self._require_intact()
        model, ours = self._model, {id(each) for each, _, _ in self._formulas}
        for component in model.component_objects(active=True):
            if component.ctype not in _UNDERSTOOD:
                raise InputError(
                    f"{component.name} is a {component.ctype.__name__}, which solve_model cannot "
                    "keep: state it as linear constraints"
                )
        added = model.component_data_objects((pyo.Constraint, pyo.Objective), active=True)
        constraints = [each for each in added if id(each) not in ours]
        for each in constraints:
            if each.ctype is pyo.Objective:
                raise InputError(f"{each.name} is a second objective, and only alpha sets ours")
            if any(each.parent_component() is own for own in self._components):
                raise InputError(f"{each.name} is among the model's own: give it a new Constraint")
        return constraints

    def changed_variables(self) -> Iterator[tuple[Any, tuple[Any, Any]]]:
        """Our variables that are fixed or bounded anew, each with the bounds that we gave it."""
        for component in self._components:
            for each in component.values() if component.ctype is pyo.Var else ():
                # To name an arc or a share that a vehicle lacks makes a variable, which must be 0.
                domain, bounds = self.variables.get(each, (pyo.Binary, (0, 0)))
                if each.domain is not domain:
                    raise InputError(f"the domain of {each.name} has changed, which it must not")
                if each.fixed or each.bounds != bounds:
                    yield each, bounds

    def _require_intact(self) -> None:
        model = self._model
        changed = [name for name, value in self._data.items() if getattr(model, name) != value]
        if changed := changed + ["problem"] * (model.problem is not self._problem):
            raise InputError(f"model.{changed[0]} has changed: call compact_model again instead")
        for each, name, expression in self._formulas:
            if each.model() is not model or not each.active or each.expr is not expression:
                raise InputError(
                    f"{name} was changed, removed or deactivated, and the proof rests on it: "
                    "change alpha or the problem's rules instead"
                )
        if not (model.active and model.objective.is_minimizing()):
            raise InputError("the model must stay active, and its objective be minimised")
