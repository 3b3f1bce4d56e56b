"""Past orders, in a long or a wide table, and which of their days count.

`reader` is the way in. It imports the modules of `tables`, and neither of its other folders.
"""
