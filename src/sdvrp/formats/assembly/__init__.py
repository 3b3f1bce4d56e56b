"""From what the files hold, and the options, to a `Problem` with its fleet and its working day.

It imports the readers, and only `reading` imports it.
"""
