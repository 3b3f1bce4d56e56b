"""The small problem that docs/model.md works through by hand."""

from sdvrp import Fixed, NegativeBinomial, Plan, Poisson, Problem, Rules, Tables

MEANS = [6, 5, 8]
LAWS = {
    "poisson": Poisson(MEANS),
    "negative-binomial": NegativeBinomial(MEANS, 3),
    "fixed": Fixed(MEANS),
    "tables": Tables.from_history([[4, 6, 6, 8], [0, 5, 10], [7, 8, 9]]),
}
ROUTE = Plan([[1, 2, (3, 0.5)]])
PLAN = Plan([[1, 2, (3, 0.5)], [(3, 0.5)]])


def rectangle(demand=MEANS, *, capacity=10, fleet=None, unit=1, ids=None, **rules):
    """Three customers and the depot on the corners of a rectangle of 30 by 40."""
    return Problem(
        demand=demand,
        capacity=None if fleet else capacity,
        fleet=fleet,
        coordinates=[(0, 0), (30, 0), (30, 40), (0, 40)],
        unit=unit,
        ids=ids,
        rules=Rules(**rules),
    )
