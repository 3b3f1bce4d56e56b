"""What the search remembers: routes to recombine, and the plans of a front.

Of the search, it imports only `draft`. It hands the pool to `mip.pool`.
"""
