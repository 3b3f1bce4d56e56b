"""Branch-cut-and-price, for routes that are too many to list.

`solver` searches a tree. At each `node`, the `master` LP takes columns from `pricing` and rows from
`capacity_cuts` and `subset_rows`. `enumeration` then lists the routes that can still matter, for
`finishing` to choose among, or else `branching` divides the node. Routes are paths in a `network`
over `levels` of load, and `labelling` finds the cheapest. It imports `routes/`, and not `compact/`.
"""
