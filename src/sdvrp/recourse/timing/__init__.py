"""The timetable of a route, which is as random as its demand.

`propagation` carries the chances of the clock and the load along a route, `punctuality` applies
the rule, and `timetable` is their face in Python. It imports the data and the rest of `recourse`.
"""
