"""Exact models. `sdvrp.exact` solves them; the functions here open the Pyomo model to users."""
