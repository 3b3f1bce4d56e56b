"""A lesson as a page: its text, its code, and what that code prints and draws."""

import io
from contextlib import redirect_stdout
from unittest.mock import patch

import jupytext
from matplotlib import pyplot


def with_output(lesson):
    """The page and its pictures, by their names."""
    pyplot.switch_backend("agg")
    names, parts, pictures = {"__name__": "__main__"}, [], {}

    def show():
        name, picture = f"img/{lesson.stem}-{len(pictures) + 1}.png", io.BytesIO()
        pyplot.savefig(picture, format="png", bbox_inches="tight")
        pyplot.close()
        pictures[name] = picture.getvalue()
        parts.append(f"![What the code above draws]({name})")

    for cell in jupytext.read(lesson).cells:
        if cell.cell_type == "markdown":
            parts.append(cell.source)
            continue
        parts.append(f"```python\n{cell.source}\n```")
        with redirect_stdout(io.StringIO()) as printed, patch.object(pyplot, "show", show):
            exec(compile(cell.source, str(lesson), "exec"), names)
        if printed.getvalue():
            parts.append(f'```text title="It prints"\n{printed.getvalue()}```')
    return {f"{lesson.stem}.md": "\n\n".join(parts), **pictures}
