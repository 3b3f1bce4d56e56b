"""Lets an LP ask for the routes that insertion has not met, where routes are short enough to list.

    turns         when the rounds pause for a look, and for how long
    prospector    one look: list routes at the LP's prices, and choose among them
    valleys       which number of routes and mean work to look at next
    short_routes  the listing

It works on a `Searcher`, and hands what it lists to `mip.valley`.
"""
