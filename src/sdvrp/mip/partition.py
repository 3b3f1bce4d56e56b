"""Set partitioning: choose routes so that each customer is served and shares meet."""

import math
from collections.abc import Sequence

import numpy as np

from sdvrp.mip.highs import Highs, add_rows, set_integer
from sdvrp.model.fleet import Vehicle
from sdvrp.model.plan import Route, Visit
from sdvrp.model.problem import Problem, driven_by, vehicle_of
from sdvrp.support.arrays import Floats, Integers


class Partition:
    """The rows of the model, and what each item of a column adds to them.

    A column is a list of items. Item 0 is the depot, which parts two trips and pads a column.
    Items 1…n are the whole visits. Then come each customer's shares, smallest first, and then the
    vehicle types. The rows say that

    - each customer is covered once, where either part of a split counts a half;
    - a share is chosen as often as its complement;
    - no type of vehicle is used more often than the fleet has it;
    - the number of routes keeps the rules.
    """

    def __init__(self, problem: Problem) -> None:
        n, steps, types = problem.size, problem.rules.share_steps, len(problem.vehicles)
        self.problem, self.first_vehicle = problem, 1 + n * steps
        customer, step = np.mgrid[1 : n + 1, 1:steps].reshape(2, -1)
        self.nodes = np.r_[0 : n + 1, customer, [0] * types].astype(np.int64)
        self.steps = np.r_[0, [steps] * n, step, [0] * types].astype(np.int64)
        self.shares = self.steps / steps

        links = (steps - 1) // 2
        link = n + (customer - 1) * links + np.minimum(step, steps - step) - 1
        fleet_rows = n + n * links + np.arange(types)
        self._rows = np.column_stack(
            [
                np.r_[0, 0:n, customer - 1, fleet_rows],
                np.r_[[0] * (n + 1), link, [fleet_rows[-1] + 1] * types],
            ]
        ).astype(np.int64)
        self._values = np.column_stack(
            [
                np.r_[0, np.ones(n), np.full(len(step), 0.5), np.ones(types)],
                np.r_[np.zeros(n + 1), np.sign(steps - 2 * step), np.ones(types)],
            ]
        )
        equal = np.r_[np.ones(n), np.zeros(n * links)]
        available = [min(vehicle.count or 2 * n, 2 * n) for vehicle in problem.vehicles]
        self.lower = np.r_[equal, np.zeros(types), problem.rules.min_vehicles or 0]
        self.upper = np.r_[equal, available, problem.rules.max_vehicles or 2 * n]

    def items(self, routes: Sequence[Route]) -> Integers:
        """A column for each route of one trip: its vehicle, then its visits."""
        problem, steps = self.problem, self.problem.rules.share_steps
        items = np.zeros((len(routes), 1 + max(len(route.visits) for route in routes)), np.int64)
        for column, route in zip(items, routes, strict=True):
            column[0] = self.first_vehicle + problem.vehicles.index(vehicle_of(problem, route))
            for place, (customer, share) in enumerate(route.visits, 1):
                step = round(share * steps)
                part = problem.size + (customer - 1) * (steps - 1) + step
                column[place] = customer if step == steps else part
        return items

    def visit(self, item: int) -> Visit:
        return Visit(int(self.nodes[item]), float(self.shares[item]))

    def vehicle(self, item: int) -> Vehicle:
        return self.problem.vehicles[item - self.first_vehicle]

    def routes(self, items: Integers) -> list[Route]:
        """The routes of some columns. Each vehicle in a column starts a route."""
        starts = np.flatnonzero(items.ravel() >= self.first_vehicle)
        return [self._route(each[0], each[1:]) for each in np.split(items.ravel(), starts[1:])]

    def _route(self, vehicle: int, items: Integers) -> Route:
        visits, trips = map(self.visit, items[items > 0]), 1 + np.cumsum(items == 0)[items > 0]
        return driven_by(self.problem, self.vehicle(vehicle), visits, trips.tolist())

    def item_prices(self, duals: Floats) -> Floats:
        """What each item earns at these prices of the rows."""
        return (duals[self._rows] * self._values).sum(axis=1)

    def add_columns(
        self, highs: Highs, items: Integers, costs: Floats, below: Floats | None = None
    ) -> None:
        """Add columns to a model. `below` holds each one's entries in the caller's own rows."""
        below = np.zeros((len(items), 0)) if below is None else below
        height = len(self.lower) + below.shape[1]
        column, row = np.nonzero(below)
        own = self._rows[items] + height * np.arange(len(items))[:, None, None]
        cells, cell = np.unique(own.ravel(), return_inverse=True)
        cells = np.r_[cells, height * column + len(self.lower) + row]
        values = np.r_[np.bincount(cell, self._values[items].ravel()), below[column, row]]
        kept = np.flatnonzero(values)
        kept = kept[np.argsort(cells[kept], kind="stable")]
        starts = np.searchsorted(cells[kept], height * np.arange(len(items)))
        bounds = np.zeros(len(items)), np.full(len(items), math.inf)
        entries = len(kept), starts, cells[kept] % height, values[kept]
        highs.addCols(len(items), costs, *bounds, *entries)

    def model(self, items: Integers, costs: Floats, **options: object) -> Highs:
        """The integer program over these columns."""
        highs, columns = Highs(**options), np.arange(len(items))
        add_rows(highs, self.lower, self.upper)
        self.add_columns(highs, items, costs)
        # A route that holds nothing but halves can be its own partner.
        most = np.where(np.isin(self.shares, (0, 0.5))[items].all(axis=1), 2.0, 1.0)
        highs.changeColsBounds(len(items), columns, np.zeros(len(items)), most)
        set_integer(highs, columns)
        return highs


def chosen(values: Floats) -> Integers:
    """The columns of a solution, each as often as it is used."""
    return np.repeat(np.arange(len(values)), np.round(values).astype(np.int64))
