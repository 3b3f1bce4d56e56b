"""The removals and insertions of both presets, and the steps that all insertions share.

An insertion lists `candidate_routes`, collects `insertion_prices` and chooses a `placement`.
Of the search, it imports only `draft`.
"""
