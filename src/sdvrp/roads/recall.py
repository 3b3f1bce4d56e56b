"""The roads of a saved plan.

The file may be a stranger's, so the server that it names is never asked, and the profile that it
names is never run. They only say where to look in the cache.
"""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sdvrp.roads.address import address
from sdvrp.roads.cache import DIGEST, digest_of_file
from sdvrp.roads.network import CACHE_KEY, Roads
from sdvrp.roads.preparation import INSTALL, find_package
from sdvrp.roads.profiles import BUILT_IN
from sdvrp.support.messages import warn

_NO_KEY = f"{0:016}/{0:016}"


def recalled(saved: Mapping[str, Any], key: object, given: Mapping[str, Any]) -> Roads | None:
    """Roads from the cache. None if there are none to recall, or if they can be made anew.

    `saved` has the plan's settings that the `given` options have not displaced.
    """
    is_sound = isinstance(key, str) and re.fullmatch(f"{DIGEST}/({DIGEST}|server)", key)
    source, vehicle = str(key if is_sound else _NO_KEY).split("/")
    if "osrm" in saved and "profile" not in given:
        server = str(address("osrm", saved["osrm"]))
        cure = (
            f"the plan's roads came from {server}, and the cache lacks them; no server is asked "
            "unless the command names it, so give --osrm URL, or else --map or --matrix"
        )
        return Roads._from_cache({"osrm": server, CACHE_KEY: f"{source}/{vehicle}"}, cure)
    if "map" not in saved and "map" not in given:
        return None
    extract, profile = Path(given.get("map") or saved["map"]), str(saved.get("profile", "car"))
    is_there = "map" in given or os.path.isfile(extract)  # noqa: PTH113 (a name may be too long)
    then, source = source, digest_of_file(extract) if is_there else source
    if is_sound and source != then and "map" not in given:
        warn(f"{extract}: the map has changed since the plan was saved, and so may its figures")
    if "profile" in given:
        return None
    if not is_there:
        cure = f"the plan's map {extract} is gone, and the cache lacks its roads; give --map FILE"
    elif profile not in BUILT_IN:
        cure = (
            f"the cache lacks the roads for the plan's profile {profile}, which is a program and "
            "runs only if the command names it; give --profile FILE.lua"
        )
    elif "map" in given or find_package():
        return None
    else:
        cure = f"the cache lacks the plan's roads; on Python 3.12 or later, {INSTALL}"
    settings = {
        "map": str(extract.absolute()),
        "profile": profile,
        CACHE_KEY: f"{source}/{vehicle}",
    }
    return Roads._from_cache(settings, f"{cure}, or else give --osrm URL or --matrix")
