"""Saved plans: the JSON, the drivers' sheet and CVRPLIB's `.sol`, and `opening` for any of them.

It imports the top of `formats`, `tables` for the sheet, and `benchmarks` for XML.
"""
