"""Random choices. A numpy generator would cost milliseconds each time Python calls the loop."""

import numpy as np

from sdvrp.alns.draft.state import UNUSED, Route, State
from sdvrp.support.compiled import inline

_REGION = 25


@inline
def uniform(state: State) -> float:
    """A number from 0 up to 1, by Marsaglia's xorshift (J. Statistical Software 8(14), 2003)."""
    bits = state.counts.random_bits
    bits ^= bits << np.uint64(13)
    bits ^= bits >> np.uint64(7)
    bits ^= bits << np.uint64(17)
    state.counts.random_bits = bits
    return float(np.int64(bits >> np.uint64(11))) / 2**53


@inline
def between(state: State, low: int, high: int) -> int:
    """A whole number from `low` to `high`, both included."""
    return low + int(uniform(state) * (high - low + 1))


@inline
def any_customer(state: State) -> int:
    """A customer who is in the plan. There must be one."""
    while True:
        customer = between(state, 1, state.facts.customers)
        if state.plan.visits[customer].slot != UNUSED:
            return customer


@inline
def any_visit(state: State, route: Route) -> int:
    index = route.first
    for _ in range(between(state, 0, route.stops - 1)):
        index = state.plan.visits[index].next
    return index


@inline
def next_seed(state: State) -> int:
    """A customer for a removal to centre on. Staying near the last keeps its data in cache."""
    if uniform(state) >= state.facts.locality:
        state.counts.focus = any_customer(state)
    region = state.neighbours[state.counts.focus, :_REGION]
    return region[between(state, 0, len(region) - 1)]


@inline
def any_neighbour(state: State, customer: int, nearest: int) -> int:
    """One of a customer's nearest, or itself if it is alone."""
    others = state.neighbours.shape[1] - 1
    return state.neighbours[customer, between(state, min(1, others), min(nearest, others))]
