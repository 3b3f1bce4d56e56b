"""`backtest`: plans made on earlier days, and driven through later ones.

`folds` divides the days and measures one plan, `verdict` judges the gaps, and `outcome` is what
comes back. `table` and `plot` show it.
"""
