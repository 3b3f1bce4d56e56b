"""The cuts that make the compact model exact: subtours (5), recourse, and tangents to σ (13)."""

from statistics import fmean

import networkx as nx

from sdvrp.mip.compact.constraints import Model
from sdvrp.mip.compact.prefixes import PrefixTree, Visits
from sdvrp.model.result import Result

Subtour = tuple[int, tuple[int, ...]]
"""A vehicle, and a set of customers."""

_VIOLATION = 1e-3
_FIRST_TANGENTS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3)


class Cuts:
    """Adds cuts to a model, each once. The `add_` methods say whether any was new."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self.prefixes = PrefixTree(model)
        self._subtours: set[Subtour] = set()
        self._tangents: set[tuple[int, float]] = set()
        for m in model.M if model.balanced else ():
            for ratio in _FIRST_TANGENTS:
                self._add_tangent(m, ratio)
                self._add_tangent(m, -ratio)

    def add_for_subtours(self) -> bool:
        """Cut off the subtours in the model's current values, which may be fractional."""
        subtours = self._find_subtours() - self._subtours
        for m, customers in sorted(subtours):
            self._forbid_subtour(m, customers)
        return bool(subtours)

    def add_for_plan(self, routes: dict[int, Visits], result: Result) -> bool:
        """Make the model give this plan the evaluator's recourse and σ."""
        added = [self.prefixes.grow_along(m, visits) for m, visits in routes.items()]
        if self._model.balanced and result.imbalance:
            mean = fmean(route.length for route in result.routes)
            for m, route in zip(routes, result.routes, strict=True):
                added.append(self._add_tangent(m, (route.length - mean) / result.imbalance))
        return any(added)

    def exclude(self) -> None:
        """Forbid just the current plan: for one that gets past the cuts on HiGHS's tolerances."""
        model = self._model
        ones = [v for v in (*model.x.values(), *model.takes.values()) if (v.value or 0) > 0.5]
        model.excluded.add(sum(ones) <= len(ones) - 1)

    def _find_subtours(self) -> set[Subtour]:
        """Sets that a vehicle enters less than it visits one of their customers."""
        graphs = {m: nx.empty_graph([0], nx.DiGraph) for m in self._model.M}
        for (i, j, m), x in self._model.x.items():
            if j and (x.value or 0) > 1e-6:
                graphs[m].add_edge(i, j, capacity=x.value)
        found = set()
        for m, graph in graphs.items():
            self._model.check()
            for i, visits in graph.in_degree(weight="capacity") if len(graph) > 2 else ():
                if visits > _VIOLATION:
                    entering, (_, inside) = nx.minimum_cut(graph, 0, i)
                    if entering < visits - _VIOLATION:
                        found.add((m, tuple(sorted(inside))))
        return found

    def _forbid_subtour(self, m: int, inside: tuple[int, ...]) -> None:
        """(5): a vehicle that visits a customer of a set drives into the set."""
        model = self._model
        self._subtours.add((m, inside))
        arcs = ((i, j) for i in model.V if i not in inside for j in inside)
        entering = sum(model.x[i, j, m] for i, j in arcs if (i, j, m) in model.x)
        for i in inside:
            model.no_subtours.add(entering >= model.visits[i, m])

    def _add_tangent(self, m: int, ratio: float) -> bool:
        """(13): bound (w − mean)² / σ from below, exactly where (w − mean) / σ is `ratio`."""
        model, ratio = self._model, round(ratio, 4)
        if not ratio or (m, ratio) in self._tangents:
            return False
        self._tangents.add((m, ratio))
        deviation = model.w[m] - model.mean_of[m]
        model.tangents.add(model.square[m] >= 2 * ratio * deviation - ratio**2 * model.sigma_of[m])
        return True


def driven(model: Model) -> dict[int, Visits]:
    """The route of each vehicle in use at the model's whole-number values, subtours left out."""
    onward = {(i, m): j for (i, j, m), x in model.x.items() if (x.value or 0) > 0.5}
    share = {(i, m): k for (i, k, m), takes in model.takes.items() if (takes.value or 0) > 0.5}
    routes: dict[int, Visits] = {}
    for m in model.M:
        node = 0
        while node := onward.get((node, m), 0):
            routes[m] = (*routes.get(m, ()), (node, share[node, m]))
    return routes
