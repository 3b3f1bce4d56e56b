"""Finding a place for one customer, on some `terms`.

An insertion draws up a `shortlist` of routes. `gaps` lists the places on each and `choosing` picks
one, which is that route's offer. `placement` takes the best of the `offers`, or the best pair.
Of the search, it imports only `draft`.
"""
