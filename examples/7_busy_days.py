# %% [markdown]
# # 7. Days on which everyone is busy
#
# ## Independent customers average out
#
# Each of these shops orders 10 crates on average. If one's busy day says nothing of another's,
# their ups and downs cancel, and the more shops a route has, the surer its load.

# %%
import matplotlib.pyplot as plt
import numpy as np

import sdvrp

rng = np.random.default_rng(1)
DAYS, SHOPS = 20_000, 64
stops = np.arange(1, SHOPS + 1)


def swing(orders):
    """The standard deviation of the first 1, 2, 3, … shops' total, as a part of its mean."""
    loads = orders.cumsum(axis=1)
    return loads.std(axis=0) / loads.mean(axis=0)


alone = swing(rng.poisson(10, (DAYS, SHOPS)))
print(f"One shop varies by {alone[0]:.0%}, and 64 together by {alone[-1]:.0%}")
assert np.allclose(alone, alone[0] / np.sqrt(stops), rtol=0.05)

# %% [markdown]
# ## Real ones do not
#
# Paydays, holidays and the weather come to all shops at once. Let each morning draw a *level* that
# multiplies every mean. One shop's orders look much as before. But the level is in all of them, so
# no number of shops can cancel it: the swing falls to that of the level, and stays there.

# %%
LEVELS, CHANCES = np.array([0.8, 1, 1.4]), np.array([0.3, 0.55, 0.15])
level = rng.choice(LEVELS, (DAYS, 1), p=CHANCES)
together = swing(rng.poisson(10 * level, (DAYS, SHOPS)))
print(f"One shop varies by {together[0]:.0%}, and 64 together by {together[-1]:.0%}")
assert together[0] < 1.2 * alone[0] and together[-1] > level.std() > 4 * alone[-1]

# %% [markdown]
# ## A false promise
#
# A `Mixture` is that law: a few kinds of day, each with its chance. We plan for 25 customers as if
# they were independent, with every route back within its shift on 90% of days. To be fair, each
# gets the very orders that it has under the mixture, so only their coming together is missing.

# %%
ITERATIONS = 3_000
places = sdvrp.read("R-25").coordinates
means = rng.integers(15, 35, 25)
truth = sdvrp.Mixture([(q, sdvrp.Poisson(x * means)) for q, x in zip(CHANCES, LEVELS, strict=True)])
one_by_one = sdvrp.Tables.from_history(rng.poisson(level * means).T)


def case(demand, punctuality=0.9):
    day = sdvrp.WorkingDay(speed=60, service_per_unit=1, shift=210, punctuality=punctuality)
    rules = sdvrp.Rules(recourse="all-failures", share_steps=1)
    return sdvrp.Problem(coordinates=places, demand=demand, capacity=200, day=day, rules=rules)


def worst(result):
    return min(route.timetable.on_time for route in result.routes)


promised = sdvrp.solve(case(one_by_one), iterations=ITERATIONS)
kept = sdvrp.evaluate(case(truth), promised)
print(f"The tightest route is said to be {worst(promised):.1%} on time, and is {worst(kept):.1%}")
assert worst(promised) >= 0.9 > worst(kept) and kept.violations

# %% [markdown]
# ## What the true 90% costs
#
# The busy kind comes on 15% of days, so a route that is late on all of those can never reach 90%.
# It must be short enough for many of them. At 80% it may simply give them up.

# %%
chances = [0.7, 0.8, 0.9, 0.95]
honest = [sdvrp.solve(case(truth, p), iterations=ITERATIONS) for p in chances]
hopeful = [sdvrp.solve(case(one_by_one, p), iterations=ITERATIONS) for p in chances]
extra = honest[2].cost / promised.cost - 1
print(f"The true 90% takes {len(honest[2].routes)} routes, and costs {extra:.1%} more")
assert worst(honest[2]) >= 0.9 and extra > 0

# %%
_, (left, right) = plt.subplots(1, 2, figsize=(12, 5), layout="constrained")
left.plot(stops, 100 * alone, "C1", label="Independent")
left.plot(stops, 100 * together, "C0", label="Busy on the same days")
left.axhline(100 * level.std(), color="grey", linestyle="dashed", label="The level alone")
left.set(xlabel="Shops on a route", ylabel="Swing of its load (%)", ylim=0)
left.legend()
for name, plans, colour in [("As if independent", hopeful, "C1"), ("On the mixture", honest, "C0")]:
    on_time = [100 * worst(sdvrp.evaluate(case(truth), plan)) for plan in plans]
    right.plot([100 * p for p in chances], on_time, "o-", color=colour, label=name)
right.axline((90, 90), slope=1, color="grey", linestyle="dashed", label="The promise")
right.set(xlabel="Punctuality asked for (%)", ylabel="The tightest route's days on time (%)")
right.legend()
plt.show()

# %% [markdown]
# ## Exercises
#
# 1. Make the busy kind come on 5% of days, and keep the mean level at 1. Which promise is false
#    now, 90% or 99%?
# 2. Drive `honest[2]` with `sdvrp.simulate`, and draw a histogram of its `costs`. On which kind of
#    day do the dear ones fall?
# 3. Nobody tells a planner the levels. Read `instances/planner/stores.csv` with the history
#    `half-year.csv`, and print `problem.demand.levels`. Then try `sdvrp.backtest` on it, with and
#    without `history_model="independent"`.
