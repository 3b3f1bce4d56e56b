"""Short runs that compile the kernels, so that workers find them in the cache."""

from sdvrp.problem import Problem


def _tiny_problem() -> Problem:
    return Problem(demand=[4, 5, 6], capacity=6, coordinates=[(0, 0), (3, 0), (3, 4), (0, 4)])


def warm_up_search() -> None:
    from sdvrp.alns.solver import search

    search(_tiny_problem(), iterations=10)


def warm_up_front() -> None:
    from sdvrp.alns.frontier import explore

    explore(_tiny_problem(), iterations=10)
