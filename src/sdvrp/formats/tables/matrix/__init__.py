"""Values between nodes, such as distances: a module for each layout.

`reader` is the way in. It imports the modules of `tables`, and neither of its other folders.
"""
