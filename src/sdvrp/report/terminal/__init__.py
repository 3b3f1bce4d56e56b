"""Results as text, for the command, for `print` and for a notebook.

Of `report`, it imports the modules at the top, and no map.
"""
