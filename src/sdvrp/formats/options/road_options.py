"""The options that say where distances come from if not from a file, and what they mean."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from sdvrp.formats.files import PathLike
from sdvrp.formats.options import values
from sdvrp.model.travel import DistanceUnit, Minimise
from sdvrp.roads import profiles
from sdvrp.roads.address import Address, address
from sdvrp.support.options import Option

if TYPE_CHECKING:
    from sdvrp.roads.network import Roads

OF_ROADS = ("map", "osrm", "profile")
_OF_A_MATRIX = ("matrix", "round", "distance_unit")


@dataclass(frozen=True, kw_only=True)
class RoadOptions:
    map: Annotated[
        PathLike | None,
        Option(
            "An extract of OpenStreetMap, such as town.osm.pbf, for distances and driving times "
            "along its roads. It needs the extra 'maps'.",
            values.path,
            displaces=("osrm", *_OF_A_MATRIX),
            names_a_file=True,
        ),
    ] = None
    osrm: Annotated[
        str | Address | None,
        Option(
            "Or the address of an OSRM server, to which the customers' places are sent.",
            address,
            displaces=(*OF_ROADS, *_OF_A_MATRIX),
        ),
    ] = None
    profile: Annotated[
        PathLike | None,
        Option("The vehicle on a map: car, truck or a .lua file. Default: car.", profiles.profile),
    ] = None
    minimise: Annotated[
        Minimise | None,
        Option("Whether the cost is distance, the default, or the minutes of driving."),
    ] = None
    distance_unit: Annotated[
        DistanceUnit | None,
        Option("What your own matrix holds, for display only."),
    ] = None

    @property
    def has_roads(self) -> bool:
        return any(getattr(self, name) is not None for name in OF_ROADS)

    def roads(self) -> "Roads | None":
        if not self.has_roads:
            return None
        from sdvrp.roads.network import Roads  # not above, as `--help` loads this module

        return Roads(map=self.map, osrm=self.osrm, profile=self.profile)
