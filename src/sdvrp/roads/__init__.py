"""Distances, driving times and the shapes of routes, from the routing engine OSRM.

    network      `Roads`, which a problem holds: an engine behind a cache
    engine       what is asked of OSRM, in blocks, and how its replies are read
    server       OSRM over HTTP, at an `address`
    local_map    OSRM in this process, on a map that `preparation` has made ready
    placing      the checks of what OSRM lets pass
    streets      what a picture shows beneath the routes
    recall       the roads of a saved plan

It imports the data types, and no solver and no file format.
"""
