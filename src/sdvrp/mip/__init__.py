"""The exact models. `sdvrp.exact` solves them, and the functions here hand out the Pyomo one."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sdvrp.mip.compact.public import compact_model, solve_model, write_lp

__all__ = ["compact_model", "solve_model", "write_lp"]


def __getattr__(name: str) -> object:
    if name in __all__:  # Pyomo takes a second to import
        return getattr(import_module("sdvrp.mip.compact.public"), name)
    raise AttributeError(f"module 'sdvrp.mip' has no attribute {name!r}")
