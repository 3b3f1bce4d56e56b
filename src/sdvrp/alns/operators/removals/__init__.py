"""The removals: `paper` and `tuned` hold those of each preset, and `fleet` those of mixed fleets.

Of the search, it imports only `draft` and the registry.
"""
