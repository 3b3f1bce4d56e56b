"""The one evaluator: what failures a route can expect, and what they cost."""
