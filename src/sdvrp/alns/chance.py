"""Random choices."""

from sdvrp.alns.state import UNUSED, State
from sdvrp.compiled import inline


@inline
def between(state: State, low: int, high: int) -> int:
    """A whole number from `low` to `high`, both included."""
    return low + int(state.rng.random() * (high - low + 1))


@inline
def any_customer(state: State) -> int:
    """A customer who is in the plan. There must be one."""
    while True:
        customer = between(state, 1, state.facts.customers)
        if state.plan.visits[customer].slot != UNUSED:
            return customer


@inline
def any_neighbour(state: State, customer: int, nearest: int) -> int:
    """One of a customer's nearest, or itself if it is alone."""
    others = state.neighbours.shape[1] - 1
    return state.neighbours[customer, between(state, min(1, others), min(nearest, others))]
