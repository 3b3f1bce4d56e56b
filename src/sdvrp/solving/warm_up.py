"""Compiling the kernels ahead, so that workers find them in the cache."""

from sdvrp.alns.plan_search import compile_kernels
from sdvrp.mip.solver import exact
from sdvrp.model.problem import Problem


def compile_search_and_mip() -> None:
    compile_kernels("paper")
    compile_kernels("tuned")
    tiny = Problem(demand=[4, 5, 6], capacity=6, coordinates=[(0, 0), (3, 0), (3, 4), (0, 4)])
    exact(tiny, formulation="routes")
    exact(tiny, alpha=0.5)
