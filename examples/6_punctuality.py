# %% [markdown]
# # 6. Late half the time, and what punctuality costs
#
# ## A route that just fits
#
# Unloading takes 3 minutes for each unit, so a route's day is as random as its demand. This one
# has 140 minutes of driving and 60 units on average, which fills a shift of 320 minutes exactly.

# %%
import matplotlib.pyplot as plt

import sdvrp


def one_route(capacity, shift):
    problem = sdvrp.Problem(
        coordinates=[(0, 0), (30, 0), (30, 40), (0, 40)],
        demand=[20, 20, 20],
        capacity=capacity,
        day=sdvrp.WorkingDay(speed=60, service_per_unit=3, reload_time=20, shift=shift),
    )
    return sdvrp.evaluate(problem, sdvrp.Plan([[1, 2, 3]]))


result = one_route(capacity=200, shift=320)
roomy = result.routes[0].timetable
print(f"{roomy.duration:.0f} minutes on average, and on time on {roomy.on_time:.1%} of days")
assert round(roomy.duration) == 320 and 0.5 < roomy.on_time < 0.55

# %% [markdown]
# About half of all days bring more than the average, and each of those ends late. A quiet day does
# not make up for a busy one. The simulator, which keeps a clock of its own, finds the same.

# %%
driven = sdvrp.simulate(result.problem, result, days=100_000).routes[0]
print(f"On time on {driven.on_time:.1%} of simulated days")
assert abs(driven.on_time - roomy.on_time) < 0.01

# %% [markdown]
# ## Why a fixed margin is not enough
#
# Half an hour to spare cures that route. Now give it a van of 64, which still holds the mean
# demand. On a busy day it must also reload, and no half hour covers the way to the depot and back.

# %%
large, small = (one_route(capacity, shift=350).routes[0].timetable for capacity in (200, 64))
for name, times in [("A large van", large), ("A van of 64", small)]:
    print(f"{name}: {times.duration:.0f} minutes on average, {times.on_time:.1%} on time")
assert small.duration < 350 and small.on_time < 0.75 and large.on_time > 0.9

# %% [markdown]
# ## A plan on means
#
# A search packs routes as tightly as it may, since that saves distance. Told only the mean demands,
# it leaves some of them with almost nothing to spare. Here are 25 customers and four-hour shifts.

# %%
ITERATIONS = 3_000
case = {"rescale": (0.05, 0.2), "share_steps": 1, "recourse": "all-failures"}
case |= {"service_per_unit": 3, "reload_time": 20, "shift": "4h"}
on_means = sdvrp.solve(sdvrp.read("R-25", demand="fixed", **case), iterations=ITERATIONS)
in_practice = sdvrp.evaluate(sdvrp.read("R-25", **case), on_means)
timetables = [route.timetable for route in in_practice.routes]
for times in timetables:
    print(f"{times.duration:.0f} of 240 minutes, {times.on_time:6.1%} on time")
assert not on_means.violations and min(times.on_time for times in timetables) < 0.7

# %% [markdown]
# ## What punctuality costs
#
# `punctuality` is the chance with which each route must end on time. The search then leaves each
# route the margin that it needs. That takes shorter routes, and so more distance and more vans.

# %%
chances = [0.5, 0.7, 0.8, 0.9, 0.95, 0.99]
plans = [
    sdvrp.solve(sdvrp.read("R-25", punctuality=p, **case), iterations=ITERATIONS) for p in chances
]
extra = [100 * (plan.cost / plans[0].cost - 1) for plan in plans]
for chance, plan, percent in zip(chances, plans, extra, strict=True):
    print(f"{chance:.0%} on time: {len(plan.routes)} routes, cost {plan.cost:.1f}, {percent:+.1f}%")
    assert all(route.timetable.on_time >= chance for route in plan.routes)
assert 0 < extra[3] < extra[5] and len(plans[5].routes) > len(plans[0].routes)

# %%
_, (left, right) = plt.subplots(1, 2, figsize=(12, 5), layout="constrained")
for name, plan, colour in [("On means", in_practice, "C1"), ("90% on time", plans[3], "C0")]:
    days = [route.timetable for route in plan.routes]
    means, on_time = [day.duration for day in days], [100 * day.on_time for day in days]
    left.plot(means, on_time, "o", color=colour, label=name)
left.axvline(240, color="grey", linestyle="dashed", label="The shift")
left.set(xlabel="A route's mean duration (minutes)", ylabel="Days on time (%)")
left.legend()
right.plot([100 * chance for chance in chances], extra, "o-")
right.set(xlabel="Punctuality (%)", ylabel="Extra cost (%)")
plt.show()

# %% [markdown]
# ## Exercises
#
# 1. The rule holds for each route alone. Multiply the chances of `plans[3]`: on how many days is
#    *nobody* late? Which `punctuality` would make that nine in ten?
# 2. Plan on means with a shorter shift, and evaluate under the real one. Find the least margin that
#    makes every route 90% punctual. Is that plan dearer than `plans[3]`?
# 3. Write `sdvrp.write_report(in_practice, "late.html")`, and find the late routes in its timeline.
