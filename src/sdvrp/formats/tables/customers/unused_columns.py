"""The columns of a customers' table that the plan does not use, but a reader might expect it to."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from sdvrp.formats.ids import some
from sdvrp.formats.options.read_options import ReadOptions
from sdvrp.formats.tables import headers
from sdvrp.formats.tables.customers.needs import role_of
from sdvrp.formats.tables.lists import truth
from sdvrp.formats.tables.sheets import Row
from sdvrp.formats.tables.times.columns import candidates
from sdvrp.formats.text import has_digit, note, quoted, warn

# What a column is about, by the words of its heading. The first that fits counts.
_TOPICS = {
    "times": r"times?|windows?|timewindow\w*|tw\w?|service\w*(?! (level|type|area))|duration|"
    r"open(s|ing)?|clos(es?|ing)|earliest|latest|early|late|ready\w*|due\w*|deadline|start|end|"
    r"hours?|minutes|unload\w*|dwell|slot|shift|break|\w*zeit\w*|horaires?|horario|ventana|tiempo|"
    r"\w*时间\w*",
    "pickups": r"pick ?ups?|returns?|collect\w*|backhaul\w*|supply|empties",
    "priorities": r"priorit\w*|prio|urgen\w*|prize|profit|penalty|optional|required|mandatory",
    "days of delivery": r"freq\w*|visits|days?|weekdays?|dates?|period",
    "limits on vehicles": r"vehicles?|trucks?|vans?|drivers?|skills?|access|capacity|route|"
    r"temperature|chilled|frozen|refrigerated|tail ?lift|lift ?gate|crane|split\w*",
    "choices of depot": r"depots?|warehouse|hub|dc",
    "heights": r"z|altitude|elevation",
    "other quantities": r"demands?|weight|volume|vol|kg|kgs|lbs|tonnes|tons|m3|cbm|cube|pallets?|"
    r"cases|crates|boxes|parcels|packages|cages|quantity|qty|load|litres|liters|peso|volumen|poids",
}
_OF_LIMITS = {
    "limits on vehicles": ("--limits", "--columns can name one as vehicles or skills"),
    "other quantities": ("--limits or --limit", "--limit HEADING=MOST sets one"),
}
_CLOCK = re.compile(r"\d\d?:\d\d")
_SPREAD = re.compile(r"\b(sd|std\w*|sigma|deviation|variance|var|cv)\b")
_IN_USE = re.compile(r"\b(active|enabled|included?|deliver|visit|serve|is open)$")
_OUT_OF_USE = re.compile(r"\b(inactive|disabled|excluded?|skip|closed|cancell?ed|deleted|hold)$")
_OFF = re.compile(r"inactive|not active|disabled|closed|cancel\w*|deleted|suspended|on hold|paused")


def report_unused(
    header: Row,
    rows: Sequence[Row],
    used: Collection[int],
    customers: Mapping[str, Row],
    options: ReadOptions,
) -> None:
    """Warn of what could change the plan, and note any other column of numbers."""
    topics, figures = defaultdict[str, list[str]](list), []
    quantities = headers.columns_of(header, "demand")
    times = candidates(header, rows, used)
    for column in sorted(set(range(max(len(row.cells) for row in rows))) - set(used)):
        heading, cells = header.cell(column), [cell for row in rows if (cell := row.cell(column))]
        spelt, marks = " ".join(headers.heading_words(heading)), set(map(truth, cells))
        is_switch = None not in marks
        if off := [
            n for n, row in customers.items() if _is_off(spelt, row.cell(column), is_switch)
        ]:
            warn(
                f"{header.place}: the column {quoted(heading)} is not used, so these are served "
                f"all the same: {some(off)}; remove a row to skip it"
            )
        elif marks - {False} and not (is_switch and _IN_USE.search(spelt)):
            is_time = column in times or all(map(_CLOCK.match, cells))
            topic = (
                "times" if is_time else "limits on vehicles" if role_of(heading) else _topic(spelt)
            )
            topic = topic or ("other quantities" if column in quantities else "")
            if topic and not _SPREAD.search(spelt):
                topics[topic].append(heading)
            elif any(has_digit(cell) and not any(map(str.isalpha, cell)) for cell in cells):
                figures.append(heading or f"column {column + 1}")
    for topic, headings in topics.items():
        warn(f"{header.place}: {_ignored(topic, some(headings), options)}")
    if figures:
        note(f"{header.place}: columns that are not used: {some(figures, 10)}")


def _ignored(topic: str, headings: str, options: ReadOptions) -> str:
    if topic in _OF_LIMITS:
        flag, cure = _OF_LIMITS[topic]
        if options.limits:
            return f"these are ignored, as no limit of a vehicle is about them: {headings}; {cure}"
        return f"{topic} are planned for only with {flag}, so these are ignored: {headings}"
    if topic != "times":
        return f"{topic} are not planned for, so these are ignored: {headings}"
    if not options.has_day:
        return f"times are planned for only with --timed, so these are ignored: {headings}"
    return (
        f"second windows, breaks and other times are not planned for, so these are ignored: "
        f"{headings}; --columns can name one as service, opens, closes or window"
    )


def _topic(spelt: str) -> str:
    found = (name for name, words in _TOPICS.items() if re.search(rf"\b({words})\b", spelt))
    return next(found, "")


def _is_off(spelt: str, cell: str, is_switch: bool) -> bool:
    if is_switch and cell:
        return bool((_OUT_OF_USE if truth(cell) else _IN_USE).search(spelt))
    is_status = re.search(r"\b(status|state|active|estado|statut)\b", spelt)
    return bool(is_status and _OFF.search(headers.folded(cell)))
