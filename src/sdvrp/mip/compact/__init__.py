"""The paper's formulation in Pyomo, with the cuts that make it exact."""
