"""Results as text, for the command, for `print` and for a notebook.

Of `report`, it imports `facts` and `wording`.
"""
