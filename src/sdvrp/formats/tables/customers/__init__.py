"""The customers' table: which column is the id, which row the depot, and what looks wrong.

`reader` is the way in. It imports the modules of `tables`, its `times`, and its `history`, which
tells who orders.
"""
