"""A result or a front as `print` and a notebook show it."""

import io
from collections.abc import Iterable
from html import escape

from rich.console import Console

from sdvrp.model.result import Result
from sdvrp.model.tradeoff import Front
from sdvrp.report import facts
from sdvrp.report.changes import change_lines
from sdvrp.report.exhibits import exhibits
from sdvrp.report.terminal.views import front_view, result_view


def as_text(subject: Result | Front) -> str:
    """The command's table, without colour and ruled in ASCII, which any console can show."""
    text = io.StringIO()
    console = Console(file=text, width=80, color_system=None, force_jupyter=False)
    console.print(front_view(subject) if isinstance(subject, Front) else result_view(subject))
    return "\n".join(line.rstrip().replace("─", "-") for line in text.getvalue().splitlines())


def as_html(subject: Result | Front) -> str:
    if isinstance(subject, Front):
        parts = [_title(facts.front_headline(subject))]
        parts += [_grid(facts.front_grid(subject))] if subject.plans else []
    else:
        parts = [_title(facts.headline(subject))]
        parts += [_grid(exhibit.grid) for exhibit in exhibits(subject)]
        rows = "".join(_row("td", fact, (0, 2)) for fact in facts.totals(subject))
        parts += [f"<table>{rows}</table>", *map(_paragraph, change_lines(subject))]
        parts += map(_paragraph, facts.remarks(subject))
    # These classes keep a notebook from typesetting a name between two $ as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _title(text: str) -> str:
    return f"<p><b>{escape(text)}</b></p>"


def _paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>" if text else ""


def _grid(grid: facts.Grid) -> str:
    head = _row("th", grid.headings, (grid.text_column,))
    body = "".join(_row("td", row, (grid.text_column,)) for row in grid.rows)
    return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>{_paragraph(grid.footnote)}"


def _row(tag: str, texts: Iterable[str], left: tuple[int | None, ...]) -> str:
    cells = (
        f'<{tag} style="text-align:{"left" if column in left else "right"}">{escape(text)}</{tag}>'
        for column, text in enumerate(texts)
    )
    return f"<tr>{''.join(cells)}</tr>".replace("\n", "<br>")
