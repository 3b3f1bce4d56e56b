"""The adaptive large neighbourhood search. `loop` is one iteration, and `solver` a whole run.

    draft/      the plan under work, and its price
    operators/  the removals and the insertions
    steering/   the roulette, acceptance, temperature, penalties and stopping
    memory/     the routes and plans that it keeps
    custom/     what a user's own operators see

It imports the data and `recourse`, and from `mip` only the choice among pooled routes.
"""
