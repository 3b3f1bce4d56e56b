"""Saved plans: the JSON, the drivers' sheet and CVRPLIB's `.sol`.

It imports the top of `formats`, and `tables` for the sheet.
"""
