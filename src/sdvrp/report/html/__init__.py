"""The report as one page that works offline, and its templates.

Of `report`, it imports the modules at the top, and no plot.
"""
