"""Plain immutable data, checked once: the problem and its parts, plans, and results.

It imports `support` alone. The one exception is a result, which prints itself through `report`.
"""
