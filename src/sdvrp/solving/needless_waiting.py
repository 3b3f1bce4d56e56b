"""A word for whoever has drivers wait at a closed door, when they could have left later."""

from sdvrp.formats.text import note
from sdvrp.model.problem import vehicle_of
from sdvrp.model.result import Result
from sdvrp.recourse.timing.timetable import timetable, with_day
from sdvrp.report.wording import count, hours

_WORTH_A_NOTE = 30 - 1e-6  # minutes
_MOST_TRIED = 3  # a late start takes many drives to find


def note_needless_waiting(result: Result) -> None:
    problem = result.problem
    if not problem.day or problem.day._leaves_late(problem.rules.balance):
        return
    waits = {n: r.timetable.waiting for n, r in enumerate(result.routes, 1) if r.timetable}
    longest = sorted((n for n in waits if waits[n] >= _WORTH_A_NOTE), key=lambda n: -waits[n])
    for number in longest[:_MOST_TRIED]:
        planned, times = result.plan.routes[number - 1], result.routes[number - 1].timetable
        vehicle = vehicle_of(problem, planned)
        later = timetable(with_day(problem, leave="late"), planned.visits, vehicle, planned.trips)
        if times and (saving := times.duration - later.duration) >= _WORTH_A_NOTE:
            others = f". Waits of half an hour or more: {count(len(longest), 'route')}"
            return note(
                f"route {number} waits {hours(times.waiting)}; --leave late would shorten it by "
                f"{hours(saving)}{others * (len(longest) > 1)}"
            )
