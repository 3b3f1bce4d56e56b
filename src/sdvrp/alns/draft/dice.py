"""Random choices. A numpy generator would cost milliseconds each time Python calls the loop."""

import numpy as np
from numpy.typing import NDArray

from sdvrp.alns.draft.links import Route
from sdvrp.alns.draft.plan import Draft
from sdvrp.support.arrays import Integers
from sdvrp.support.compiled import Bundle, inline

_REGION = 25


class Dice(Bundle):
    bits: NDArray[np.uint64]
    """One number, the generator's whole state."""
    focus: Integers
    """One number: the customer around whom the search is working."""
    locality: float

    @inline
    def uniform(self) -> float:
        """From 0 up to 1, by Marsaglia's xorshift (J. Statistical Software 8(14), 2003)."""
        bits = self.bits[0]
        bits ^= bits << np.uint64(13)
        bits ^= bits >> np.uint64(7)
        bits ^= bits << np.uint64(17)
        self.bits[0] = bits
        return float(np.int64(bits >> np.uint64(11))) / 2**53

    @inline
    def between(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + int(self.uniform() * (high - low + 1))

    @inline
    def any_customer(self, plan: Draft) -> int:
        """A customer who is in the plan. There must be one."""
        while True:
            customer = self.between(1, plan.problem.customers)
            if plan.serves(customer):
                return customer

    @inline
    def next_seed(self, plan: Draft) -> int:
        """A customer for a removal to centre on. Staying near the last keeps its data in cache."""
        if self.uniform() >= self.locality:
            self.focus[0] = self.any_customer(plan)
        region = plan.problem.neighbours[self.focus[0], :_REGION]
        return region[self.between(0, len(region) - 1)]

    @inline
    def any_neighbour(self, plan: Draft, customer: int, nearest: int) -> int:
        """One of a customer's nearest, or itself if it is alone."""
        neighbours = plan.problem.neighbours
        others = neighbours.shape[1] - 1
        return neighbours[customer, self.between(min(1, others), min(nearest, others))]

    @inline
    def any_visit(self, plan: Draft, route: Route) -> int:
        index = route.first
        for _ in range(self.between(0, route.stops - 1)):
            index = plan.visits[index].next
        return index
