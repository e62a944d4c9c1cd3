"""Monthly means: the targets for a site, or the summary of a record."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from metyear.core.arrays import Floats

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
