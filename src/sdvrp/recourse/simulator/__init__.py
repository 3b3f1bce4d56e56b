"""The simulator, which drives a plan day by day, by code of its own, to check the evaluator.

It imports the data and the rest of `recourse`.
"""
