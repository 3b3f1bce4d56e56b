"""The insertions: `paper` and `tuned` hold those of each preset, and `savings` builds a first plan.

Of the search, it imports only `draft`, `placing` and the registry.
"""
