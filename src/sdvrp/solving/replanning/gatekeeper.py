"""Asking the gate at which places a tour may take one more visit."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sdvrp.model.plan import Visit
from sdvrp.model.problem import Problem
from sdvrp.recourse.gate.listed import Listed
from sdvrp.recourse.gate.rules import Gate, gate_of, rules_for
from sdvrp.recourse.portions import Portion, portions_of
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import kernel
from sdvrp.support.compiled.records import Records

HOME = Visit(0, 0.0)
"""Among a route's visits, the return to its depot between two trips."""


class Gatekeeper:
    def __init__(self, problem: Problem) -> None:
        portions, self._steps = portions_of(problem), problem.rules.share_steps
        self.gate = gate_of(rule.of(problem, portions) for rule in rules_for(problem))
        self._portions = portions.grid[:].ravel()
        self._is_split = np.arange(len(self._portions)) % (self._steps + 1) < self._steps

    def strike_out(self, vehicle: int, visits: Sequence[Visit], places: NDArray[np.bool_]) -> None:
        """Of these places for the last visit, leave those at which the route is allowed."""
        steps = self._steps
        row = np.array([x * (steps + 1) + round(share * steps) for x, share in visits], np.int64)
        _try_places(self.gate, self._portions, self._is_split, vehicle, row, places)


@kernel
def _try_places(
    gate: Gate,
    portions: Records[Portion],
    is_split: NDArray[np.bool_],
    vehicle: int,
    row: Integers,
    places: NDArray[np.bool_],
) -> None:
    """Move the last visit to the front step by step."""
    route = Listed(portions, is_split, vehicle, row)
    for place in range(len(places) - 1, -1, -1):
        places[place] = places[place] and route.passes(gate, False) and route.passes(gate, True)
        if place:
            row[place - 1], row[place] = row[place], row[place - 1]
