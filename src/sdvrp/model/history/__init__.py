"""From recorded days to a law of demand. `laws` is the way in.

`levels` finds how busy each day was, `grouping` sorts the days into a few kinds, and `fit` gives
each customer a table for each kind. It imports the laws, and knows no file.
"""
