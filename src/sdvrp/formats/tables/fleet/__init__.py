"""A table of vehicles, or of their types.

It imports the top of `tables`, and `times` for a vehicle's hours.
"""
