"""A profile tells OSRM which roads a vehicle may take, and how fast. It is a program in Lua."""

import os
from pathlib import Path
from typing import Any

from sdvrp.support.errors import InputError

BUILT_IN = ("car", "truck")


def profile(name: str, value: Any) -> str | Path:
    """The check of an option: a built-in name, or a path."""
    if isinstance(value, str) and value in BUILT_IN:
        return value
    is_path = isinstance(value, str | os.PathLike) and "\0" not in str(value)
    if not is_path or Path(value).suffix.lower() != ".lua":
        raise InputError(f"{name} must be {', '.join(BUILT_IN)} or a .lua file, not {value!r}")
    return Path(value)


def is_harmless(name: str, value: object) -> bool:
    """Whether a setting from a file may be acted on: it names no server, and no program."""
    return name != "osrm" and (name != "profile" or value in BUILT_IN)


def script_of(profile: str | Path, package: Path) -> Path:
    if isinstance(profile, Path):
        return profile.absolute()
    return (library(package) if profile == "car" else Path(__file__).parent) / f"{profile}.lua"


def library(package: Path) -> Path:
    """OSRM's own profiles, which any other may `require`."""
    return package / "share" / "profiles"


def parts_of(script: Path) -> list[Path]:
    """The script, and those beside it that it may `require`."""
    return [script, *sorted([*script.parent.glob("*.lua"), *script.parent.glob("lib/*.lua")])]
