"""Pictures, drawn with matplotlib.

Of `report`, it imports the map's layout and labels, and `wording`.
"""
