"""A plan on the globe: its `tracks`, which pictures draw too, as GeoJSON and as GPX.

It imports the data types and the labels of `plans`.
"""
