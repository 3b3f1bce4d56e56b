"""The reference of the commands and of Python's names, from the source."""

import inspect
import io
import re

from rich.console import Console

import sdvrp
import sdvrp.mip
from sdvrp.cli.app import app


def commands():
    parts = ["# Every command and flag", "This is what each command's `--help` says."]
    for name in (each for each in app if not each.startswith("-")):
        console = Console(file=io.StringIO(), width=88)
        app.help_print([name], console=console)
        parts += [f"## sdvrp {name}", f"```text\n{console.file.getvalue().rstrip()}\n```"]
    return "\n\n".join(parts)


def python():
    parts = ["# Every function and class", "[The Python API](api.md) shows how they go together."]
    for module in (sdvrp, sdvrp.mip):
        for name in sorted(module.__all__, key=str.lower):
            public = getattr(module, name)
            parts += [f"## {module.__name__}.{name}", _signature(name, public), _described(public)]
    return "\n\n".join(parts)


def _signature(name, public):
    if isinstance(public, type) and issubclass(public, BaseException):
        return f"A kind of `{public.__base__.__name__}`."
    signature = inspect.signature(public)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    text = str(signature.replace(parameters=bare, return_annotation=signature.empty))
    text = "(\n    " + text[1:-1].replace(", ", ",\n    ") + ",\n)" if len(text) > 70 else text
    return f"```python\n{name}{text}\n```"


def _described(public):
    """Its docstring, with the arguments as a list."""
    text = re.sub(r"^    (\w+): ", r"- `\1`: ", inspect.getdoc(public) or "", flags=re.MULTILINE)
    return re.sub(r"^(Args|Attributes|Raises):$", "", text, flags=re.MULTILINE)
