"""The tools with which kernels are written: numba's decorators, their cache, records and a clock.

It knows no routing, and imports nothing else of the package.
"""

from sdvrp.support.compiled.decorators import (
    announcing_compilation,
    clock,
    inline,
    inner,
    interpreted,
    kernel,
    thin,
)
from sdvrp.support.compiled.optional_parts import optional

__all__ = [
    "announcing_compilation",
    "clock",
    "inline",
    "inner",
    "interpreted",
    "kernel",
    "optional",
    "thin",
]
