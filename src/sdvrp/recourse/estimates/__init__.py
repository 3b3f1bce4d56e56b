"""What a search uses where the exact figure would take too long. No user ever sees one of these.

`moments` prices reloads, a `sample` of days judges chances, and `sampled_times` drives a route
through that sample. A `ledger` holds a rule's verdicts, and `effort` says where exact work is cheap
enough to do at once. It imports the data, `recourse` and `timing`.
"""
