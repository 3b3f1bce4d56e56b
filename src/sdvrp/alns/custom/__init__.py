"""A user's own parts: the view of the plan that they get, and the steps that call them.

Of the search, it imports `draft`, `operators` and the built-in `steps`.
"""
