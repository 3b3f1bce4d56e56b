# %% [markdown]
# # 4. The MIP and the gap
#
# A search returns a plan, and cannot tell whether a better one exists. A mixed-integer program can.
# It works from the other side: it proves a *bound* that no plan beats, and raises it until it meets
# the best plan. The distance that remains is the *gap*.
#
# ## A proof
#
# `compact` is the paper's formulation, with a variable for each vehicle and each leg. Recourse is
# not linear, so the model starts by underrating it. After each solve the evaluator prices the
# answer, and cuts teach the model what it got wrong. Five customers keep that quick.

# %%
import matplotlib.pyplot as plt

import sdvrp

tiny = sdvrp.read("R-5", share_steps=1)
compact = sdvrp.exact(tiny, formulation="compact")
print(compact)
assert compact.status == "optimal" and compact.gap <= 1e-6

# %% [markdown]
# `routes` is another model of the same problem. It lists every possible route with its true cost,
# and picks a set that serves everyone. Two different models with one optimum check each other.

# %%
routes = sdvrp.exact(tiny, formulation="routes")
assert routes.status == "optimal" and abs(routes.cost - compact.cost) < 1e-3

# %% [markdown]
# ## A heuristic's gap
#
# Since `routes` never has to learn the recourse, it reaches the paper's real sizes. With the
# optimum for 25 customers in hand, we can say how far the search is from it.

# %%
problem = sdvrp.read("R-25", share_steps=1)
optimum = sdvrp.exact(problem)
print(f"{optimum.status}: {optimum.cost:.2f}, by the {optimum.formulation} formulation")
assert optimum.status == "optimal"

budgets, seeds = [1, 10, 100, 1_000], range(3)
gaps = {"paper": [], "tuned": []}
for preset, found in gaps.items():
    for budget in budgets:
        runs = [sdvrp.solve(problem, preset=preset, iterations=budget, seed=s) for s in seeds]
        assert min(run.cost for run in runs) >= optimum.bound - 1e-6  # or one of the two is wrong
        found.append(100 * (sum(run.cost for run in runs) / len(runs) / optimum.cost - 1))
    print(f"{preset}: mean gap", ", ".join(f"{gap:.2f}%" for gap in found))
    assert found[-1] < found[0]

# %% [markdown]
# ## A gap to a bound
#
# Often time runs out first. The bound is still true, but the gap then measures two things at once:
# how poor the plan is, and how weak the bound is. Here we hand `compact` a plan that we know to be
# optimal, and give it too little time to see that.

# %%
small = sdvrp.read("RC-8")
known = sdvrp.exact(small, formulation="routes")
hurried = sdvrp.exact(small, formulation="compact", start=known, seconds=0.5)
print(f"Optimum {known.cost:.2f}. In a hurry: {hurried.status}, bound {hurried.bound:.2f}")
print(f"The stated gap is {hurried.gap:.1%}, and the true one 0%")
assert known.status == "optimal" and hurried.bound <= known.cost + 1e-6

# %% [markdown]
# So a gap to a bound is only an upper limit on the true gap, and should be reported as such.
# `sdvrp validate` makes these comparisons for any cases, and says which kind each gap is.

# %%
for preset, found in gaps.items():
    plt.semilogx(budgets, found, "o-", label=preset)
plt.gca().set(xlabel="Iterations", ylabel="Mean gap to the optimum (%)")
plt.legend()
plt.show()

# %% [markdown]
# ## Exercises
#
# 1. Time `compact` on `sdvrp.read("R-25", first=n, share_steps=1)` for n = 4, 5, 6 and so on, with
#    `seconds=60`. Where does it stop proving, and where does `routes`?
# 2. Ask `routes` for `alpha=0.5`, and compare its time with that for cost alone. Why is a route's
#    cheapest order no longer enough once balance counts? Lesson 5 has an example.
