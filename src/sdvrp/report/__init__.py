"""Results for people: `terminal/`, `plots/` and `html/` lay out the same `facts` and the same map.

It imports the data types, the simulator and `formats`, and no solver.
"""
