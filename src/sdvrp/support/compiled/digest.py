"""A digest of all that goes into the kernels, which tells whether their cache is out of date.

numba itself notices a change only in a kernel's own file, and not in a function that it calls or
a constant that it reads.
"""

import hashlib
import os
import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(rb"\n(?:from|import) sdvrp\.([\w.]+)(?: import (\([^)]*|.*))?")


@cache
def source_digest(package: Path = Path(__file__).parents[2]) -> str:
    """Of the modules that compile something, and of all that they import."""
    sources = {}
    for folder, subfolders, names in os.walk(package):
        subfolders[:] = [each for each in subfolders if each != "__pycache__"]
        within = Path(folder).relative_to(package).parts
        for name in (name for name in names if name.endswith(".py")):
            dotted = ".".join([*within, name[:-3]]).removesuffix(".__init__")
            sources[dotted.encode()] = Path(folder, name).read_bytes()
    found = [module for module, text in sources.items() if b"support.compiled" in text]
    for module in found:  # the list grows as it is read
        for origin, names in _IMPORT.findall(sources[module]):
            imported = {origin, *(origin + b"." + name for name in re.findall(rb"\w+", names))}
            found += (imported & sources.keys()).difference(found)
    return hashlib.sha256(b"".join(sources[module] for module in sorted(found))).hexdigest()[:16]
