"""The timetable of a route, which is as random as its demand.

`propagation` carries the chances of the clock and the load along a route, as `bands`, with
`merging` where those are too many and `one_reload` as a short cut.
 `starts` chooses when to leave, `punctuality` works as finely
as the rule takes, and `timetable` is their face in Python. It imports the data and `recourse`.
"""
