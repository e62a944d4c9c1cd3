"""What to build for one site."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from metyear.core.normals import Normals
from metyear.core.place import PlaceFacts
from metyear.selection.methods import Smoothing


@dataclass(frozen=True, eq=False)
class Plan:
    """A site's settings. Each has the meaning of the config key of the same name."""

    method: str = "tmy3"
    place: PlaceFacts = field(default_factory=lambda: PlaceFacts())  # where unlike the station's
    normals: Normals | Literal["record"] | None = None
    adjust: bool = True
    select_for: Literal["site", "station"] = "site"
    year: int | None = None
    weights: Mapping[str, float] | None = None
    pins: Mapping[int, int] = field(default_factory=dict)
    spread: float = 1.0
    smoothing: Smoothing | None = None  # None for the method's own
    solar: str = "auto"
    clearness: Sequence[float] | None = None
