"""The one evaluator: what a plan costs and which rules it breaks, and a simulator to check it.

Both solvers take their formulas and tables from here. It imports only the data types.
"""
