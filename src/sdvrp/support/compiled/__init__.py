"""The tools with which kernels are written: two decorators, bundles, records and a clock.

A reader of the kernels needs `kernels`, `bundles` and `records`. The rest changes only how fast
they compile and run. It imports nothing of the package but `errors`.
"""

from sdvrp.support.compiled.bundles import Bundle
from sdvrp.support.compiled.compile_time import announcing_compilation, clock
from sdvrp.support.compiled.kernels import inline, interpreted, kernel

__all__ = ["Bundle", "announcing_compilation", "clock", "inline", "interpreted", "kernel"]
