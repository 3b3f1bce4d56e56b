"""Past orders, in a long or a wide table.

`reader` is the way in: `layouts` finds the columns, `orders` reads the lines, and `days` adds them
up. `busy_days` says what the fit found, and `buyers` serves the customers' table. It imports the
modules of `tables`, and none of its folders.
"""
