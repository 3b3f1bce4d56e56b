from .compact.public import compact_model as compact_model
from .compact.public import solve_model as solve_model
from .compact.public import write_lp as write_lp
