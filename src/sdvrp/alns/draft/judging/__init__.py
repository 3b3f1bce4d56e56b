"""How routes are checked and priced. `judge` holds the parts that differ from problem to problem.

Each part has a plain class for the paper's problem, and a subclass for the problems that need more.
Only the class in use is compiled. Of the search, it imports only the plan and its records.
"""
