"""The laws of demand. `law` says what a solver may ask of one, and each class answers for itself.

A law holds one entry for each customer, the depot left out. It imports `plan` and `support`.
"""

from sdvrp.model.demand.closed_forms import Fixed, NegativeBinomial, Poisson
from sdvrp.model.demand.law import Demand
from sdvrp.model.demand.mixture import Mixture
from sdvrp.model.demand.tables import MAX_TABLE_DEMAND, Tables

__all__ = [
    "MAX_TABLE_DEMAND",
    "Demand",
    "Fixed",
    "Mixture",
    "NegativeBinomial",
    "Poisson",
    "Tables",
]
