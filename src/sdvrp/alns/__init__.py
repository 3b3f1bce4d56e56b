"""The adaptive large neighbourhood search. Start with `loop`, which is the method on one screen.

    plan_search, front_search  what `solve` and `front` call: from a problem to priced plans
    schedule      at which temperature the loop runs, round after round
    timekeeper    runs it in batches, between looks at the budget, and logs its history
    searcher      sets up its arrays, and is Python's handle on it
    loop          choose, remove, insert, accept, learn
    presets       which operators and settings it runs with

    draft/        the plan under work, and its price
    operators/    the removals and the insertions
    steering/     the roulette, acceptance, temperature, penalties and stopping
    memory/       the plans and routes that it keeps
    prospecting/  an LP that asks for routes, between the rounds
    custom/       a user's own operators and rule of acceptance

It imports the data and `recourse`, and from `mip` only the choice among routes of its own.
"""
