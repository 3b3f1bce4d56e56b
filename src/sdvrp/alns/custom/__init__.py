"""A user's own operators: the view of the plan that they get, with the rules enforced.

Of the search, it imports `draft` and `operators`.
"""
