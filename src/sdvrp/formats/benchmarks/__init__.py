"""The formats that researchers publish: a module for each, from text to an `Instance`.

It imports the top of `formats`, and no table.
"""
