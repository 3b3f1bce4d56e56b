"""What steers the loop: which operator runs, which plan is accepted, and when to stop.

Of the search, it imports only `draft`.
"""
