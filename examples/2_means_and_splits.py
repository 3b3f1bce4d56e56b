# %% [markdown]
# # 2. Why planning on means costs money, and when splitting pays
#
# ## Planning on means
#
# The usual way to plan is to pretend that each customer wants exactly its mean, and to fill the
# vans. We do that for 25 customers who want 10% to 40% of a van each. Nobody is split yet.

# %%
import matplotlib.pyplot as plt

import sdvrp

ITERATIONS = 5_000
case = {"rescale": (0.1, 0.4), "share_steps": 1, "max_load_factor": 1}
pretended = sdvrp.read("R-25", demand="fixed", recourse="classical", **case)
on_means = sdvrp.solve(pretended, iterations=ITERATIONS)

# %% [markdown]
# On paper no van runs out. Now price the same routes under the real, Poisson demand.

# %%
real = sdvrp.read("R-25", recourse="all-failures", **case)
in_practice = sdvrp.evaluate(real, on_means)
print(f"Promised {on_means.cost:.1f}, but drives {in_practice.cost:.1f} on an average day")
print(f"Chance of running out: {[round(r.failure_probability, 2) for r in in_practice.routes]}")
assert on_means.recourse == 0 and in_practice.cost > 1.05 * on_means.cost

# %% [markdown]
# A van that is full on average runs out about every other day. A search that knows this accepts
# a longer plan in return for less recourse. What it saves is called the *value of the stochastic
# solution*.

# %%
aware = sdvrp.solve(real, iterations=ITERATIONS)
for name, result in [("On means", in_practice), ("On the real demand", aware)]:
    print(f"{name:19} {result.travel:.1f} + recourse {result.recourse:5.1f} = {result.cost:.1f}")
print(f"Saved: {1 - aware.cost / in_practice.cost:.1%}")
assert aware.travel > in_practice.travel and aware.cost < in_practice.cost

# %% [markdown]
# ## When splitting pays
#
# Three neighbours, far from the depot, each want the same. If two of them overfill a van, it takes
# three trips to serve them whole. Splitting one of them can do it in two. Three
# customers are so few that `exact` proves each optimum.


# %%
def saving_from_splits(mean):
    problem = sdvrp.Problem(
        coordinates=[(0, 0), (100, -5), (100, 0), (100, 5)],
        demand=[mean] * 3,
        capacity=100,
        rules=sdvrp.Rules(recourse="all-failures", max_load_factor=1),
    )
    whole, split = sdvrp.exact(problem.with_rules(share_steps=1)), sdvrp.exact(problem)
    assert whole.status == split.status == "optimal"
    return 100 * (1 - split.cost / whole.cost)


savings = {mean: saving_from_splits(mean) for mean in range(20, 95, 5)}
best = max(savings, key=savings.get)
print(f"Splitting saves most, {savings[best]:.0f}%, when each wants {best}% of a van")

# %% [markdown]
# Small orders pack well as they are, and very large ones leave no room to share. Splitting pays in
# between, a little above half a van. The paper's cases have means from 50% to 70% of one.

# %%
assert savings[20] < 1e-4 and savings[90] < 1e-4 and 50 <= best <= 70
plt.plot(list(savings), list(savings.values()), "o-")
plt.gca().set(xlabel="Mean demand (% of a van)", ylabel="Saving from splits (%)")
plt.show()

# %% [markdown]
# ## Exercises
#
# 1. Planners hedge by filling vans only partly. Plan on means with `max_load_factor` at 0.95, 0.9
#    and 0.8, and price each plan under `real`. How close does the best come to `aware`?
# 2. Take `max_load_factor=1` out of `saving_from_splits`, so that a route may plan on a reload.
#    What is left of the saving, and why?
