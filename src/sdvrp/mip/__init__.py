"""The exact models. `sdvrp.exact` solves them, and the functions here hand out the Pyomo one.

`compact/` is the paper's formulation. `routes/` is set partitioning over a list of routes, on which
`generation/` and `balance/` build. The modules beside them are what they share. It imports the data
and `recourse`, and never `alns`: a start is an argument.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)  # from __init__.pyi
