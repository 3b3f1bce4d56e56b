"""A newcomer can find their way from `ls`."""

import ast
from pathlib import Path

import pytest

import sdvrp

PACKAGE = Path(sdvrp.__file__).parent
FOLDERS = sorted(file.parent for file in PACKAGE.rglob("__init__.py"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: str(folder.relative_to(PACKAGE)))
def test_a_folder_is_small_and_says_what_it_holds(folder):
    assert len(list(folder.glob("[!_]*.py"))) <= 15
    assert ast.get_docstring(ast.parse((folder / "__init__.py").read_text(encoding="utf-8")))
