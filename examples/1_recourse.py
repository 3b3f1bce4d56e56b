# %% [markdown]
# # 1. Recourse, by hand and by simulation
#
# A van holds 10 crates. It learns what a customer wants only on arrival, so on some days it runs
# out and has to go back to the depot. The expected length of those detours is the route's
# *recourse*. We will compute it three ways.
#
# The depot and three customers stand on the corners of a rectangle. Their demands are Poisson.

# %%
import matplotlib.pyplot as plt
from scipy.stats import poisson

import sdvrp

CAPACITY = 10
problem = sdvrp.Problem(
    coordinates=[(0, 0), (30, 0), (30, 40), (0, 40)], demand=[6, 5, 4], capacity=CAPACITY
)
route = [1, 2, 3]

# %% [markdown]
# ## By hand
#
# The model prices a route's first failure. It happens at a stop if the demand before that stop
# was below 10, and the demand up to and including it is not. There are two types:
#
# - **Type I**: the customer wants more than is left. The van goes to the depot and comes back.
# - **Type II**: the customer takes exactly what is left. The van goes to the next stop by way of
#   the depot.
#
# We add up over every amount that may have been delivered before the stop.

# %%
d = problem.distances
by_hand, mean_before = 0.0, 0.0
for stop, onward in zip(route, [*route[1:], 0], strict=True):
    mean = problem.means[stop]
    type1 = type2 = 0.0
    for delivered in range(CAPACITY):
        chance, left = poisson.pmf(delivered, mean_before), CAPACITY - delivered
        type1 += chance * poisson.sf(left, mean)  # sf is P(demand > left)
        type2 += chance * poisson.pmf(left, mean)
    cost1 = d[stop, 0] + d[0, stop]
    cost2 = d[stop, 0] + d[0, onward] - d[stop, onward]
    print(f"Stop {stop}: type I {type1:.4f} x {cost1:3.0f}, type II {type2:.4f} x {cost2:2.0f}")
    by_hand += type1 * cost1 + type2 * cost2
    mean_before += mean
print(f"Recourse by hand: {by_hand:.6f}")

# %% [markdown]
# ## By the evaluator
#
# `evaluate` needs no inner loop, since a sum of Poisson demands is Poisson. It gives the same
# figure. From the shell, `sdvrp evaluate --explain` prints its working.

# %%
result = sdvrp.evaluate(problem, sdvrp.Plan([route]))
print(result)
assert abs(result.recourse - by_hand) < 1e-9

# %% [markdown]
# Direction matters, although the length is the same. It decides where the van is likely to be
# when it runs out, and a failure far from the depot costs more.

# %%
backwards = sdvrp.evaluate(problem, sdvrp.Plan([route[::-1]]))
print(f"Recourse forwards {result.recourse:.2f}, backwards {backwards.recourse:.2f}")
assert backwards.travel == result.travel and backwards.recourse < result.recourse

# %% [markdown]
# ## By simulation
#
# The simulator draws demands and drives the van, with no formula at all. A real van can run out
# twice in a day, so the mean of its days matches `all_failures_cost`, which is above `cost`.

# %%
days = sdvrp.simulate(problem, result, days=200_000, seed=1)
print(f"First failure only: exact {result.cost:.2f}, simulated {days.mean_under_rule:.2f}")
print(f"Every failure:      exact {result.all_failures_cost:.2f}, simulated {days.mean:.2f}")
assert abs(days.mean - result.all_failures_cost) < 4 * days.standard_error
assert result.all_failures_cost > result.cost

# %% [markdown]
# The mean hides the spread. No single day costs the mean.

# %%
assert abs(days.costs - days.mean).min() > 0.1
plt.hist(days.costs, bins=range(135, 400, 10))
plt.axvline(days.mean, color="black", label="Mean")
plt.axvline(days.percentile_95, color="black", linestyle="dashed", label="95th percentile")
plt.gca().set(xlabel="A day's cost", ylabel="Days")
plt.legend()
plt.show()

# %% [markdown]
# ## Exercises
#
# 1. The tallest bars stand at a few round numbers. Say what happened on the days of each.
# 2. Pass `demand=sdvrp.NegativeBinomial([6, 5, 4], dispersion=3)`: the same means, and three times
#    the variance. Guess whether the recourse rises or falls, evaluate it, and explain the result.
