"""From an extract of OpenStreetMap to the graph that OSRM searches, by OSRM's own programs."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from importlib import metadata, util
from pathlib import Path
from typing import NamedTuple

from sdvrp.roads import profiles
from sdvrp.roads.cache import cache_folder
from sdvrp.roads.engine import occasional_notes
from sdvrp.support.errors import InputError
from sdvrp.support.messages import note

GRAPH = "map.osrm"
INSTALL = 'run pip install ".[maps]" in the folder of sdvrp, for the extra sdvrp[maps]'
_SIZES = "sizes.json"
_SECONDS_UNTIL_ABANDONED = 2 * 24 * 3600
_LOGGED = re.compile(r"(?:\x1b\[\d+m|\[[\dT:.-]+\] )*(?:\[(\w+)\] )?(.*?)(?:\x1b\[\d+m|\s)*")


class Package(NamedTuple):
    folder: Path
    version: str


def find_package() -> Package | None:
    """By its distribution's name, since another project's module is called `osrm` too."""
    with suppress(metadata.PackageNotFoundError):
        version, module = metadata.version("osrm-bindings"), util.find_spec("osrm")
        if module and module.origin:
            return Package(Path(module.origin).parent, version)
    return None


def require_package() -> Package:
    if package := find_package():
        return package
    needs = "osrm-bindings:"
    if sys.version_info < (3, 12):
        needs = f"Python 3.12 or later, not 3.{sys.version_info.minor}, and osrm-bindings: there,"
    raise InputError(f"--map needs {needs} {INSTALL}; or ask a server with --osrm URL")


def is_whole(folder: Path) -> bool:
    """OSRM would crash on a file that a cleaner or a full disk has cut short."""
    with suppress(OSError, ValueError):
        return json.loads((folder / _SIZES).read_bytes()) == _sizes(folder)
    return False


def prepare(extract: Path, profile: str | Path, package: Package, folder: Path) -> None:
    """The folder appears whole or not at all, so runs may be stopped, or prepare it at once."""
    note(
        f"{extract}: preparing the map for {profile}, once; later runs find it in {cache_folder()}"
    )
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        _clear_abandoned(folder.parent)
        with tempfile.TemporaryDirectory(prefix="draft-", dir=folder.parent) as scratch:
            (draft := Path(scratch, "new")).mkdir()
            script, graph = profiles.script_of(profile, package.folder), draft / GRAPH
            reading = ("osrm-extract", extract.absolute(), "--profile", script, "--output", graph)
            _run(package, extract, "step 1 of 2, reading the roads", *reading)
            _run(package, extract, "step 2 of 2, finding shortcuts", "osrm-contract", graph)
            (draft / _SIZES).write_text(json.dumps(_sizes(draft)))
            _move_in(draft, folder)
    except OSError as error:
        raise InputError(f"{extract}: cannot prepare the map: {error}") from None


def _run(package: Package, extract: Path, step: str, program: str, *arguments: object) -> None:
    note(f"{extract}: {step}")
    libraries = package.folder.with_name("osrm_bindings.libs")  # Windows looks for them in PATH
    environment = os.environ | {
        "LUA_PATH": f"{profiles.library(package.folder)}/?.lua",
        "PATH": f"{libraries}{os.pathsep}{os.environ.get('PATH', '')}",
    }
    command = [str(each) for each in (package.folder / "bin" / program, *arguments)]
    say, doing, faults = occasional_notes(), "", []
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, env=environment, **pipes) as process:  # type: ignore[call-overload]
        try:
            for line in process.stdout:
                if logged := _LOGGED.fullmatch(line.decode(errors="replace")):
                    level, text = logged[1], logged[2].strip(" .")
                    if level == "error" or text.startswith("what():"):
                        faults.append(text.removeprefix("what():").strip())
                    doing = text if level else doing
                    say(f"{extract}: {step}: {doing} {'' if level else text}".strip())
        except BaseException:
            process.kill()
            raise
    if process.returncode:
        unsaid = f"{program} ended with status {process.returncode}; is there enough memory?"
        raise InputError(f"{extract}: OSRM cannot prepare this map: {'; '.join(faults) or unsaid}")


def _move_in(draft: Path, folder: Path) -> None:
    try:
        if folder.exists() and not is_whole(folder):
            folder.rename(draft.with_name("damaged"))
        draft.rename(folder)
    except OSError:
        if not is_whole(folder):  # or else another run was first
            raise


def _clear_abandoned(parent: Path) -> None:
    """A run that is killed cannot remove its own draft."""
    for draft in parent.glob("draft-*"):
        with suppress(OSError):
            if time.time() - draft.stat().st_mtime > _SECONDS_UNTIL_ABANDONED:
                shutil.rmtree(draft)


def _sizes(folder: Path) -> dict[str, int]:
    return {file.name: file.stat().st_size for file in folder.glob(f"{GRAPH}*")}
