"""What to build for one site."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self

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

    def to_json(self) -> dict[str, Any]:
        normals = self.normals.to_json() if isinstance(self.normals, Normals) else self.normals
        return vars(self) | {"normals": normals, "pins": sorted(map(list, self.pins.items()))}

    @classmethod
    def from_json(cls, settings: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`. Keys that are left out keep their defaults."""
        plain = {**settings, "pins": dict(settings.get("pins", ()))}
        if isinstance(plain.get("normals"), dict):
            plain["normals"] = Normals.from_json(plain["normals"])
        return cls(**plain)
