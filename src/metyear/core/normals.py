"""Monthly means: the targets for a site, or the summary of a record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.calendar import MONTH_NAMES

ELEMENTS = {
    "dry_bulb": "°C",
    "daily_range": "K",
    "daily_sd": "K",
    "dew_point": "°C",
    "wet_bulb": "°C",
    "wind_speed": "m/s",
    "cloud": "tenths",
    "daytime_cloud": "tenths",
    "pressure": "Pa",
    "ghi": "kWh/m² a day",
}

# A little beyond the monthly means on record anywhere.
POSSIBLE = {
    "dry_bulb": (-80, 44),
    "daily_range": (0, 30),
    "daily_sd": (0, 18),
    "dew_point": (-85, 31),
    "wet_bulb": (-80, 33),
    "wind_speed": (0, 32),
    "cloud": (0, 10),
    "daytime_cloud": (0, 10),
    "pressure": (45_000, 109_000),
    "ghi": (0, 12),
}
_NEVER_ABOVE = (("dew_point", "dry_bulb"), ("wet_bulb", "dry_bulb"), ("dew_point", "wet_bulb"))

MeanOf = Literal["hours", "max_min"]


@dataclass(frozen=True, eq=False)
class Normals:
    """Twelve SI values for each of any of the `ELEMENTS`."""

    values: Mapping[str, Floats]
    # Whether `dry_bulb` is the mean of all hours, or of each day's maximum and minimum.
    mean_of: MeanOf = "hours"

    def __contains__(self, element: str) -> bool:
        return element in self.values

    def __getitem__(self, element: str) -> Floats:
        return self.values[element]

    def to_json(self) -> dict[str, Any]:
        return {"mean_of": self.mean_of} | {k: v.tolist() for k, v in self.values.items()}

    @classmethod
    def from_json(cls, plain: Mapping[str, Any]) -> Self:
        return cls({k: np.array(plain[k]) for k in ELEMENTS if k in plain}, plain["mean_of"])


def impossibility(normals: Normals) -> tuple[str, str] | None:
    """The first element that no climate could have, and why."""
    for element, values in normals.values.items():
        low, high = POSSIBLE[element]
        for month in np.flatnonzero((values < low) | (values > high)):
            return element, (
                f"{MONTH_NAMES[month]} is {values[month]:.6g} {ELEMENTS[element]}, and no "
                f"climate lies outside {low} to {high}."
            )
    for lower, upper in _NEVER_ABOVE:
        if lower in normals and upper in normals:
            for month in np.flatnonzero(normals[lower] > normals[upper] + 1e-9):
                return lower, f"{MONTH_NAMES[month]} is above its {upper}, which cannot be."
    return None
