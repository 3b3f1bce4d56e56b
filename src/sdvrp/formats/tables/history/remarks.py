"""What is said of a history's columns, where their headings leave room for doubt."""

from collections.abc import Mapping

from sdvrp.formats.ids import some
from sdvrp.formats.tables import headers, trade_words
from sdvrp.formats.tables.dates import dated_columns
from sdvrp.formats.tables.history.layouts import ROLES, Layout, is_day, sample
from sdvrp.formats.tables.sheets import Row, Sheet
from sdvrp.formats.text import note, quoted, warn
from sdvrp.support.errors import InputError

_REASONS = ("it matches the customers'", "it holds the days", "it alone holds quantities")
_UNIT_OF_MEASURE = {"unit", "uom", "unitofmeasure", "einheit", "me", "unite", "unidad", "单位"}


def tell_of_layout(sheet: Sheet, header: Row, layout: Layout, headings: Mapping[str, str]) -> None:
    """Note each column that was taken for what its heading does not plainly say."""
    if layout.id is None:
        note(f"{header.place}: each column is a customer, and each row a day")
        return
    header = headers.with_headings(header, {r: headings[r] for r in ROLES if r in headings})
    _refuse_a_summary(header, layout)
    demand = None if layout.is_wide else layout.quantities[0]
    for role, column, why in zip(ROLES, (layout.id, layout.date, demand), _REASONS, strict=True):
        if header.cell(column) and headers.columns_of(header, role)[:1] != [column]:
            note(f"{header.place}: {quoted(header.cell(column))} is the {role}, as {why}")
    if demand is not None:
        rows = sample(sheet, header, 1_000)
        _tell_of_other_dates(header, rows[:30], layout.date)
        _warn_of_other_measures(header, rows, demand)
    elif odd := [header.cells[c] for c in layout.quantities if not is_day(header.cells[c])]:
        note(f"{header.place}: each of these columns is taken as a day: {some(odd)}")


def _refuse_a_summary(header: Row, layout: Layout) -> None:
    """Means, deviations and regions are numbers too, but no days' orders."""
    words = list(map(headers.heading_words, header.cells))
    if layout.is_wide:
        odd = [c for c in layout.quantities if trade_words.is_no_order(words[c])]
    elif layout.date is None and not headers.assigned_roles(header, layout.quantities[0]):
        odd = [c for c in layout.quantities if trade_words.is_no_order(words[c])]
        spreads = [c for c, each in enumerate(words) if trade_words.SPREAD.intersection(each)]
        odd = sorted({*odd, *spreads}) if odd and spreads else []
    else:
        return
    if odd:
        raise InputError(
            f"{header.place}: a history lists the orders of days, but these columns hold "
            f"something else: {some([header.cells[column] for column in odd])}; "
            "a mean goes in the customers' table, as its demand"
        )


def _tell_of_other_dates(header: Row, rows: list[Row], date: int | None) -> None:
    rivals = set(headers.columns_of(header, "date")) & set(dated_columns(rows)) - {date}
    if rivals:
        note(
            f"{header.place}: the days are those of {quoted(header.cell(date))}, and not of "
            f"{some([header.cells[c] for c in sorted(rivals)])}; --columns date=HEADING chooses"
        )


def _warn_of_other_measures(header: Row, rows: list[Row], demand: int) -> None:
    heading = quoted(header.cells[demand])
    if headers.is_vague(header.cells[demand]) and headers.is_an_export(header):
        warn(
            f"{header.place}: {heading} is taken as the quantity delivered; if it is money or a "
            "reference, give --columns demand=HEADING"
        )
    for column, name in enumerate(header.cells):
        if headers.key(name) in _UNIT_OF_MEASURE and column != demand:
            units = sorted({headers.folded(row.cell(column)) for row in rows} - {""})
            if len(units) > 1:
                warn(f"{header.place}: {heading} adds up, though its units differ: {some(units)}")
