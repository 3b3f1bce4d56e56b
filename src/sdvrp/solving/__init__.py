"""What a user calls: `solve`, `front`, `validate`, and the search's `head_start` for the MIP.

`backtesting/` holds `backtest`, and `replanning/` mends a starting plan. `multistart` gives each
worker a seed, and `warm_up` compiles for them. `gaps` is what `validate` returns, and `gap_table`
shows it. It may import any part but `study` and `cli`.
"""
