"""Whether a vehicle may drive a route: one question, with one list of rules behind it.

`rule` says what a rule brings, `rules` holds the list and the gate, `screened` is the base of those
that a sample of days can settle, and each other module is a rule.
 It imports the data and the rest of `recourse`.
"""
