"""The operators of both presets.

    removals/    take customers out of a plan
    insertions/  put them back, and build a first plan
    placing/     what all insertions share: finding and pricing the places for one customer

`registry` makes an operator of a function. Of the search, it imports only `draft`.
"""
