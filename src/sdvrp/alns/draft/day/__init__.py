"""The working day in the search. Only a problem that has one compiles any of this.

Of the search, it imports the draft's `state` and its hash.
"""
