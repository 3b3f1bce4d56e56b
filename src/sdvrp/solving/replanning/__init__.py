"""From an earlier plan to one for today's table, moving as few customers as it can.

`replan` leads. `outset` tidies the `earlier` routes into `tours`, which the `mender` makes keep the
rules, asking the `gatekeeper`. Where it cannot, the search finds a plan, and `rescue`
undoes the needless changes.
"""
