"""The settings that decide which plans are allowed and how failures are priced."""

from dataclasses import dataclass
from typing import Literal, get_args

from sdvrp.checks import number, one_of, whole_number
from sdvrp.errors import InputError

RecourseRule = Literal["first-failure", "all-failures", "classical"]

MAX_SHARE_STEPS = 100


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The rules of a problem. The defaults are the paper's model."""

    recourse: RecourseRule = "first-failure"
    """Which failures the cost counts."""
    confidence: float = 0.9
    """The least probability that a route's demand is at most twice its capacity."""
    share_steps: int = 10
    """Shares are multiples of 1/share_steps, so 1 forbids splits."""
    max_load_factor: float | None = None
    """The greatest mean demand of a route, as a multiple of its capacity."""
    min_vehicles: int | None = None
    max_vehicles: int | None = None
    max_imbalance: float | None = None
    """The greatest standard deviation of the routes' lengths."""
    no_padding: bool = False
    """Allow only routes that no other order of their visits makes cheaper."""

    def __post_init__(self) -> None:
        one_of("recourse", self.recourse, get_args(RecourseRule))
        checked: dict[str, float] = {
            "confidence": number("confidence", self.confidence, 0, 1, above=True),
            "share_steps": whole_number("share_steps", self.share_steps, 1, MAX_SHARE_STEPS),
        }
        if self.max_load_factor is not None:
            checked["max_load_factor"] = number("max_load_factor", self.max_load_factor, above=True)
        if self.max_imbalance is not None:
            checked["max_imbalance"] = number("max_imbalance", self.max_imbalance)
        for name in ("min_vehicles", "max_vehicles"):
            if getattr(self, name) is not None:
                checked[name] = whole_number(name, getattr(self, name), 1)
        if not isinstance(self.no_padding, bool):
            raise InputError(f"no_padding must be true or false, not {self.no_padding!r}")
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.min_vehicles and self.max_vehicles and self.min_vehicles > self.max_vehicles:
            raise InputError(
                f"min_vehicles ({self.min_vehicles}) is above max_vehicles ({self.max_vehicles})"
            )
