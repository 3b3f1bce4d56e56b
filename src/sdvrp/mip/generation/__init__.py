"""Branch-cut-and-price, for routes that are too many to list.

`solver` searches a tree. At each `node`, `column_generation` passes between the `master` LP and
`pricing`, and cuts come from `arc_rows` and `subset_rows`. The gap then allows `fixing` arcs and
the `enumeration` of the routes that are left, for `finishing` to choose among, or else `branching`
divides the node. Routes are paths in a `network` over `levels` of load, where `labelling` finds the
cheapest that their `memory` allows. It imports `routes/`, and not `compact/`.
"""
