"""A route's timetable by following each outcome of its demand. Nothing here calls `recourse`."""

from collections import defaultdict
from math import inf
from typing import NamedTuple


class Times(NamedTuple):
    start: float
    arrivals: list
    on_time: list
    """For each visit, and then for the end."""
    duration: float


def timetable(problem, visits, capacity, outcomes):
    """`outcomes(customer, share)` gives a visit's possible demands and their chances."""
    day, first = problem.day, visits[0][0]
    start = max(day.opens[0], day.opens[first] - day.durations[0, first])
    demands = [
        [(d, p) for d, p in zip(*outcomes(*visit), strict=True) if p > 1e-14] for visit in visits
    ]
    if day.shift < inf:
        # From a later start t, a day ends at max(t + its time without waiting, its end as it is).
        ends = _follow(problem, visits, capacity, demands, start, with_busy_time=True)[-1]
        total = 0
        for (end, _, busy), chance in sorted(ends.items()):
            total += chance * (busy <= day.shift + 1e-6)
            if total >= day.punctuality - 1e-9:
                start = end - day.shift if end > start + day.shift + 1e-6 else start
                break
    days = _follow(problem, visits, capacity, demands, start, with_busy_time=False)
    due = [*(day.closes[customer] for customer, _ in visits), min(day.closes[0], start + day.shift)]
    means = [start + sum(p * (s[0] - start) for s, p in each.items()) for each in days]
    on_time = [
        sum(p for state, p in each.items() if state[0] <= limit + 1e-6)
        for each, limit in zip(days, due, strict=True)
    ]
    return Times(start, means[:-1], on_time, means[-1] - start)


def _follow(problem, visits, capacity, demands, start, with_busy_time):
    """At each arrival, the chance of each (clock, load on board, time not spent waiting)."""
    day, nodes = problem.day, [customer for customer, _ in visits]
    tau, per_unit = day.durations.tolist(), day.service_per_unit * problem.unit
    days = [{(start + tau[0][nodes[0]], capacity, tau[0][nodes[0]] * with_busy_time): 1.0}]
    for i, j, possible in zip(nodes, [*nodes[1:], 0], demands, strict=True):
        onward, opens, service = defaultdict(float), float(day.opens[i]), float(day.service[i])
        for (clock, on_board, busy), chance in days[-1].items():
            for demand, p in possible:
                if chance * p < 1e-17:
                    continue
                left, takes = round(on_board - float(demand), 9), service + per_unit * float(demand)
                while left < 0:
                    left, takes = left + capacity, takes + tau[i][0] + day.reload_time + tau[0][i]
                if left == 0 and j and problem.rules.recourse != "classical":
                    left, takes = capacity, takes + tau[i][0] + day.reload_time + tau[0][j]
                else:
                    takes += tau[i][j]
                clocks = max(clock, opens) + takes, (busy + takes) * with_busy_time
                onward[round(clocks[0], 9), left, round(clocks[1], 9)] += chance * p
        days.append(onward)
    return days
