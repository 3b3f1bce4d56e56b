"""The times that a workbook's number formats make of its values."""

import datetime
import re
from functools import lru_cache

from sdvrp.formats.options.times import UNIT_NAMED

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^]]*]')


def shown_time(value: object, number_format: str) -> str | None:
    """As text that a person might have typed, or None if the cell shows no time."""
    if number_format == "General" or isinstance(value, str | bool):
        return None
    codes, literals = _parts(number_format)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, datetime.datetime):
        if not re.search("[dy]", codes):
            return value.time().isoformat()
        return value.isoformat(" ") if "h" in codes else None
    if isinstance(value, int | float):
        if ":" in literals + codes and value % 1 == 0:  # 905 as 00\:00
            return "{:.0f}:{:02.0f}".format(*divmod(value, 100))
        if literals != "m" and literals in UNIT_NAMED:  # 15 as 0 "min", though "m" is metres
            return f"{value:f} {literals}"
    return None


@lru_cache(maxsize=256)
def _parts(number_format: str) -> tuple[str, str]:
    """Its codes, and the text that it adds."""
    first = number_format.lower().partition(";")[0]
    literals = "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(first))
    return _LITERAL.sub("", first), literals.strip(" .")
