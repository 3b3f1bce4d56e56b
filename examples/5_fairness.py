# %% [markdown]
# # 5. Cost against fairness
#
# The cheapest plan gives some drivers long days and others short ones. *Imbalance* measures that:
# it is the standard deviation of the routes' lengths. The weight `alpha` says how much cost counts
# against it. We take six customers and no splits, so that the plans are easy to read.

# %%
import matplotlib.pyplot as plt

import sdvrp

ITERATIONS = 30_000
problem = sdvrp.read("R-6", share_steps=1)
weighted = {a: sdvrp.solve(problem, alpha=a, iterations=5_000) for a in (1, 0.8, 0.5, 0.2)}
for alpha, result in weighted.items():
    print(f"alpha {alpha:3}: cost {result.cost:.1f}, imbalance {result.imbalance:5.2f}")

# %% [markdown]
# ## The front
#
# Nobody knows their alpha. It is easier to choose from the *front*: the plans that no other beats
# on both counts. Fairness is cheap at first and dear at the end. The *knee* is where that turns.

# %%
front = sdvrp.front(problem, iterations=ITERATIONS)
print(front)
assert all(any(abs(one.cost - plan.cost) < 1e-6 for plan in front) for one in weighted.values())
cheapest, knee, fairest = front[0], front[front.knee], front[-1]


def price(one, other):
    return (other.cost - one.cost) / (one.imbalance - other.imbalance)


print(f"One unit less of imbalance costs {price(cheapest, knee):.1f} up to the knee,")
print(f"and {price(knee, fairest):.1f} beyond it")
assert price(cheapest, knee) < price(knee, fairest)

# %% [markdown]
# ## Plans that no alpha finds
#
# A weighted sum is a straight line pushed against the front, so it never touches a plan that lies
# in a dent. Score the front's plans under a thousand alphas, and see which ever win.

# %%
weight = sdvrp.evaluate(problem, cheapest, alpha=0).objective / cheapest.imbalance


def winner(alpha):
    return min(front, key=lambda plan: alpha * plan.cost + (1 - alpha) * weight * plan.imbalance)


winners = {winner(step / 1000) for step in range(1001)}
print(f"Some alpha selects {len(winners)} of the {len(front)} plans")
assert len(winners) < len(front)

# %% [markdown]
# A limit reaches the others. It is also how a manager would put it.

# %%
hidden = next(plan for plan in front if plan not in winners)
limited = sdvrp.solve(problem.with_rules(max_imbalance=hidden.imbalance), iterations=20_000)
print(f"With imbalance at most {hidden.imbalance:.2f}, the cost is {limited.cost:.1f}")
assert limited.cost <= hidden.cost + 1e-6

# %% [markdown]
# ## Fairness by detour
#
# The cheap way to even out lengths is to drive a short route in a silly order. *Padding* is what
# that wastes. The rule `no_padding` forbids it.

# %%
padded = [plan for plan in front if plan.padding > 0]
honest = sdvrp.front(problem.with_rules(no_padding=True), iterations=ITERATIONS)
print(f"{len(padded)} of the {len(front)} plans are padded. Without padding: {len(honest)} plans")
assert padded and all(plan.padding == 0 for plan in honest)

_, (left, right) = plt.subplots(1, 2, figsize=(12, 5), layout="constrained")
sdvrp.plot_front(front, left)
sdvrp.plot_routes(max(padded, key=lambda plan: plan.padding), right)
plt.show()

# %% [markdown]
# ## Exercises
#
# 1. The map shows the plan with the most padding. Find the route that is driven in a poor order,
#    mend it with `sdvrp.Plan` and `sdvrp.evaluate`, and see what happens to both figures.
# 2. Write `sdvrp.write_report(sdvrp.front(sdvrp.read("RC-25"), seconds=10), "front.html")` and open
#    the page. What does it cost to halve the imbalance, and how do the routes change?
