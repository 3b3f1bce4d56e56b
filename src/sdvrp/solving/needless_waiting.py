"""A word for whoever has drivers wait at a closed door, when they could have left later."""

from sdvrp.formats.text import note
from sdvrp.model.problem import vehicle_of
from sdvrp.model.result import Result
from sdvrp.recourse.timing.timetable import timetable, with_day
from sdvrp.report.wording import count, hours

_WORTH_A_NOTE = 30 - 1e-6  # minutes


def note_needless_waiting(result: Result) -> None:
    problem = result.problem
    if not problem.day or problem.day._leaves_late(problem.rules.balance):
        return
    leaving_late, savings = with_day(problem, leave="late"), []
    for number, route in enumerate(result.routes, 1):
        if (times := route.timetable) and times.waiting >= _WORTH_A_NOTE:
            planned = result.plan.routes[number - 1]
            later = timetable(leaving_late, planned.visits, vehicle_of(problem, planned))
            saving = times.duration - later.duration
            savings += [(saving, number, times.waiting)] * (saving >= _WORTH_A_NOTE)
    if savings:
        saving, number, waiting = max(savings, key=lambda each: each[0])
        others = f", and {count(len(savings) - 1, 'other')} by half an hour or more"
        note(
            f"route {number} waits {hours(waiting)}; --leave late would shorten it by "
            f"{hours(saving)}{others * (len(savings) > 1)}"
        )
