"""From G and H to failures and their cost. The evaluator and every kernel use these formulas.

For the demand D of a route's first visits, G(D) is the expected number of failures so far and
H(D) the chance that the vehicle has just run exactly empty.
"""

from typing import TypeVar

from sdvrp.support.arrays import Floats
from sdvrp.support.compiled import inline

Number = TypeVar("Number", float, Floats)


@inline
def failures_at_visit(
    g_before: Number, h_before: Number, g: Number, h: Number, no_demand: Number
) -> tuple[Number, Number]:
    """The expected type I and type II failures at a visit; `no_demand` is P(its demand = 0)."""
    type2 = h - h_before * no_demand
    return g - g_before - type2, type2


@inline
def type1_cost(to_depot: Number, from_depot: Number) -> Number:
    """The vehicle reloads and comes back to the same customer."""
    return to_depot + from_depot


@inline
def type2_cost(to_depot: Number, depot_to_next: Number, to_next: Number) -> Number:
    """The vehicle reloads on its way to the next stop. Negative if that is a short cut."""
    return to_depot + depot_to_next - to_next
