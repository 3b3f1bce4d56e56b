"""Independent runs in this process, in others, on a Dask cluster or on a caller's executor.

`workers` chooses the place and gathers the outcomes. `processes` and `cluster` each provide a
`crew`. Nothing here knows routing: it imports only `checks`, `errors` and `interrupts`.
"""
