"""The times in a table of places: which columns hold them, and what their cells mean.

It imports the top of `tables`, and none of its folders.
"""
