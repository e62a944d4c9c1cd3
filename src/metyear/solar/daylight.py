"""The sunlit hours of some weather. Every model works on these alone, which halves its cost."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from metyear.core.arrays import Bools, Floats, Ints
from metyear.core.weather import Weather

# Linke turbidity, the optical depth over that of clean dry air. No station has air this clean.
LOWEST_TURBIDITY = 1.5
SCALE_HEIGHT = 8434.5  # m


class Radiation(NamedTuple):
    """Means over the whole hour, in W/m²."""

    ghi: Floats
    dni: Floats
    dhi: Floats


@dataclass(frozen=True, eq=False)
class Daylight:
    """Some of the hours in which the sun is up. Its arrays have a value for each of them."""

    weather: Weather
    hours: Ints  # positions in `weather`

    @staticmethod
    def of(weather: Weather, where: Bools | bool = True) -> "Daylight":
        return Daylight(weather, np.flatnonzero(weather.sun.up & where))

    def __len__(self) -> int:
        return len(self.hours)

    def __getitem__(self, name: str) -> Floats:
        return self.weather[name][self.hours]

    @cached_property
    def days(self) -> Ints:
        return self.hours // 24

    @cached_property
    def cos_zenith(self) -> Floats:
        return self.weather.sun.cos_zenith[self.hours]

    @cached_property
    def share(self) -> Floats:
        """The fraction of the hour with the sun up."""
        return self.weather.sun.sunlit_share[self.hours]

    @cached_property
    def extraterrestrial_normal(self) -> Floats:
        return self.weather.sun.extraterrestrial_normal[self.hours]

    @cached_property
    def extraterrestrial(self) -> Floats:
        return self.extraterrestrial_normal * self.cos_zenith

    @cached_property
    def beam_limit(self) -> Floats:
        """The highest credible dni, in W/m²: that through very clean air.

            dni = E₀ exp(−T_L m / (9.4 + 0.9 m))                           (Kasten)
            m = exp(−elevation / 8434.5 m) / (μ + 0.025 exp(−11 μ))        (Rozenberg, at sea level)

        E₀ is the extraterrestrial normal irradiance, T_L the Linke turbidity of 1.5, m the air
        mass and μ the cosine of the zenith angle.

        Kasten (1980). A simple parameterization of the pyrheliometric formula for determining the
        Linke turbidity factor. Meteorologische Rundschau 33, 124-127.
        Rozenberg (1966). Twilight: A Study in Atmospheric Optics. Plenum Press, p. 160.
        """
        air_mass = np.exp(-self.weather.place.elevation / SCALE_HEIGHT) / (
            self.cos_zenith + 0.025 * np.exp(-11 * self.cos_zenith)
        )
        depth = LOWEST_TURBIDITY * air_mass / (9.4 + 0.9 * air_mass)
        return self.extraterrestrial_normal * np.exp(-depth)

    def at(self, hourly: Floats, later: int = 0) -> Floats:
        """The values of a whole hourly series in these hours, or that many hours `later`."""
        return hourly.take(self.hours + later if later else self.hours, mode="clip")

    def during(self, hourly: Floats) -> Floats:
        """The mean of the observations at the start and the end of each hour."""
        return (self.at(hourly, -1) + self.at(hourly)) / 2

    def closed(self, ghi: Floats, dni: Floats) -> Radiation:
        """All three components, with dhi = ghi − dni × cos zenith.

        ghi is first limited to the extraterrestrial, and dni so that dhi is not negative.
        """
        ghi = np.clip(ghi, 0, self.extraterrestrial)
        dni = np.clip(dni, 0, ghi / self.cos_zenith)
        return Radiation(ghi, dni, np.maximum(ghi - dni * self.cos_zenith, 0))

    def spread(self, values: Floats, elsewhere: Floats | float = 0.0) -> Floats:
        """`values` in their places among all the hours of the weather."""
        whole = np.full(len(self.weather), elsewhere, dtype=float)
        whole[self.hours] = values
        return whole
