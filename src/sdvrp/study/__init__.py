"""The paper's study, and nothing that another command needs. It may import any part but `cli`.

`reproduce` makes the `runs` that the `protocol` lists. `measures` turns them into `findings`, on
which the paper's `claims` are tested. `figures`, `tables` and `page` show the outcome.
"""
