"""Files in and out. `reading` and `writing` choose the format, and `assembly` makes the Problem.

    tables/      customers, histories and matrices, as people save them
    benchmarks/  VRPLIB, Solomon, VRP-REP and DIMACS
    plans/       the JSON, the drivers' sheet and `.sol`
    options/     what `sdvrp.read` can be told

It imports the data types, and no solver and no evaluator.
"""
