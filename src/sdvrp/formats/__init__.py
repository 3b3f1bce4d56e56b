"""Files in and out. `reading` and `writing` choose the format, and a `case` names the files.

    tables/      customers, their times, histories, matrices and fleets, as people save them
    benchmarks/  VRPLIB, Solomon, VRP-REP, Taillard and DIMACS
    plans/       the JSON, the drivers' sheet and `.sol`
    geography/   a plan for a GIS or a navigator: GeoJSON and GPX
    options/     what `sdvrp.read` can be told
    assembly/    from what is read to a Problem

It imports the data types and `roads`, and no solver and no evaluator.
"""
