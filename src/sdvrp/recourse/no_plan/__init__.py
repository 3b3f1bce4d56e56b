"""Why there is no plan: what rules out every one beforehand, and advice after a search finds none.

It imports the data and the rest of `recourse`, and only the solvers import it.
"""
