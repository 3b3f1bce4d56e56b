# %% [markdown]
# # 3. The ALNS step by step, with an operator of your own
#
# Adaptive large neighbourhood search takes a plan apart a little, puts it together again, and keeps
# the result if it is good enough. We first read the code that does this, and then write parts of
# our own.
#
# ## The loop
#
# This is the very function that every `sdvrp.solve` runs. `@kernel` has numba compile it, and
# changes nothing of its meaning. You need three of its names:
#
# - `plans` holds three plans: the **candidate**, called `plan` here, which the operators edit, the
#   **current** one, to which a rejected candidate goes back, and the **best** so far.
# - `judge` says whether a vehicle may drive a route, and what that costs.
# - `steps` holds what a preset decides: its operators, and its rule of acceptance.

# %%
import inspect

import matplotlib.pyplot as plt

import sdvrp
from sdvrp.alns import loop
from sdvrp.alns.operators.removals import tuned

print(inspect.getsource(loop.iterate))

# %% [markdown]
# Follow the five numbered comments.
#
# 1. **Choose.** Each operator has a slice of a roulette wheel, as wide as its weight. One spin
#    gives a removal, and another an insertion.
# 2. **Remove.** The customers who are taken out wait in a list. In the paper's problem `mend` only
#    prices the shorter routes; with time windows or closed roads, it may have to remove more.
# 3. **Insert.** Each waiting customer gets a place. `finish` then turns a route round if that is
#    cheaper and the preset allows it, and adds up the plan's figures.
# 4. **Accept.** A new best plan is always kept. A worse one may be kept too, since a search that
#    only goes downhill stops in the first dip.
# 5. **Learn.** The two operators get 30 points for a new best plan, 10 for beating the current one,
#    and 6 for being accepted. Every 50 iterations, the weights move towards the points.
#
# ## One operator
#
# `steps.remove` calls a function like this one, which the default preset uses on small problems.

# %%
print(inspect.getsource(tuned.scatter.apply))

# %% [markdown]
# It draws one customer, the `seed`, and a `chance`. Row `seed` of `neighbours` lists the customers
# by their distance from it, itself first, and `LONGEST_STRING` is 10. The seed is removed, and each
# of the other nine with that chance. So it takes from one to ten customers who lie close together
# and can trade places. The first line makes it an operator, and says which problems it suits.
#
# ## Operators of our own
#
# Ours need no compiling. They are plain functions of the plan under work and a random generator,
# and the loop above calls them in steps 2 and 3.

# %%
assert tuned.LONGEST_STRING == 10
problem = sdvrp.read("R-25")


def neighbours(plan, rng):
    """Remove a random customer and those nearest to it, so that they can trade places."""
    centre = rng.choice(plan.customers)
    nearest = sorted(plan.customers, key=lambda other: plan.problem.distances[centre, other])
    for customer in nearest[: rng.integers(3, 8)]:
        plan.remove(customer)


def shuffled(plan, rng):
    """Insert the customers in random order, each at its cheapest place."""
    for customer in rng.permutation(plan.removed):
        place = plan.places(customer)[0]
        plan.insert(customer, place.route, place.position)


# %% [markdown]
# ## Five iterations in slow motion
#
# We take the paper's search, leave out all of its operators, and put in ours, with a commentary.
# The acceptance rule is the simplest there is: never go uphill.


# %%
def narrated(plan, rng):
    neighbours(plan, rng)
    print(f"Removed {plan.removed!s:30}", end="")


def downhill(candidate, current, best, rng):
    better = candidate.objective < current.objective - 1e-9
    print(f"{current.cost:.1f} -> {candidate.cost:.1f}: {'accepted' if better else 'rejected'}")
    return better


built_in = [use.name for use in sdvrp.solve(problem, preset="paper", iterations=1).operators]
slow_motion = sdvrp.Preset(
    "paper", removals=[narrated], insertions=[shuffled], without=built_in, accept=downhill
)
few = sdvrp.solve(problem, preset=slow_motion, iterations=5)
assert few.cost < few.history[0].best_cost

# %% [markdown]
# ## In competition
#
# Now our removal joins the paper's eight operators, under the paper's own acceptance rule. The
# weights start equal, and then follow each operator's success. A callback sees every new best plan.

# %%
records = []
mine = sdvrp.Preset("paper", removals=[neighbours])
result = sdvrp.solve(problem, preset=mine, iterations=500, on_best=records.append)
print(f"{len(records)} best plans, from {records[0].cost:.1f} down to {result.cost:.1f}")
for use in result.operators:
    print(f"{use.kind:10} {use.name:15} {use.uses:4} uses, weight {use.weight:5.2f}")
assert "neighbours" in {use.name for use in result.operators if use.uses}

# %% [markdown]
# ## Did it help?
#
# A weight does not say: it also rewards an operator whose plans are merely accepted. Nor
# does one run, since the search is random. Compare the costs over several seeds, with the default
# preset, `tuned`, as a yardstick. Where two ranges overlap widely, these runs settle nothing.

# %%
for name, preset in [("paper", "paper"), ("paper and ours", mine), ("tuned", "tuned")]:
    costs = [sdvrp.solve(problem, preset=preset, iterations=500, seed=s).cost for s in range(4)]
    print(
        f"{name:15} mean {sum(costs) / len(costs):.1f}, from {min(costs):.1f} to {max(costs):.1f}"
    )

# %% [markdown]
# The paper's rule accepts a plan up to 1% worse than the best so far. That is how the current plan
# gets out of a dead end, and why it hovers above the best one.

# %%
assert any(moment.current_objective > moment.best_objective for moment in result.history)
sdvrp.plot_search(result)
plt.show()

# %% [markdown]
# ## Exercises
#
# 1. Write a removal that empties one whole route; `plan.routes` lists them. Does it lower the mean
#    cost by more than the seeds differ among themselves?
# 2. Write simulated annealing as an `accept` function: take a worse plan with probability
#    `exp((current.objective - candidate.objective) / temperature)`. Which temperature works best?
