"""The options of `sdvrp.read`, each declared once, and the ways to type their values.

The command's help imports it, so it must not import numpy.
"""
