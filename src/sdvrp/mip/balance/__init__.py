"""Set partitioning where balance counts, over routes in every order. It builds on `routes`.

The `tree` divides the plans into `boxes`, in each of which σ is nearly linear. An LP bounds each
`node`, until `covers` can list the plans that are left. `goals` says which of them are wanted.
"""
