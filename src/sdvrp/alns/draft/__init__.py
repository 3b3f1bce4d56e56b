"""The plan under work: linked lists that kernels edit, with a price that is kept up to date.

It imports the data and `recourse`, and no other part of the search.
"""
