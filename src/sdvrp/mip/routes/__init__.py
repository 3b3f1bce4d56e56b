"""Set partitioning over a list of all routes: the least cost, at the paper's real sizes."""
