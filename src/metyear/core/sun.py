"""The sun's position and the extraterrestrial irradiance through each hour.

    cos zenith = sin φ sin δ + cos φ cos δ cos ω

φ is the latitude, δ the declination and ω the hour angle, 15° for each hour after solar noon. An
hour's mean is the exact integral over its sunlit part. The sun is a point, with no refraction.

Declination, distance and the equation of time are computed once a day, at local noon, by the
formulas in Michalsky (1988). The Astronomical Almanac's algorithm for approximate solar position
(1950-2050). Solar Energy 40(3), 227-235.

The solar constant is from Kopp and Lean (2011). A new, lower value of total solar irradiance:
evidence and climate significance. Geophysical Research Letters 38, L01706.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from metyear.core.arrays import Bools, Dates, Floats
from metyear.core.place import Place

SOLAR_CONSTANT = 1361.0  # W/m²
HOUR_ANGLE = np.pi / 12  # radians an hour


@dataclass(frozen=True, eq=False)
class Sun:
    """The sun over whole days. Angles are in radians; hourly arrays match a `Weather`'s."""

    latitude: float
    declination: Floats  # by day
    distance: Floats  # by day, in astronomical units
    noon: Floats  # by day, in hours of standard time

    @staticmethod
    def at(place: Place, dates: Dates) -> "Sun":
        days = dates.astype("datetime64[D]").tobytes()
        return _sun(place.latitude, place.utc_offset, place.clock_lead, days)

    @cached_property
    def _terms(self) -> tuple[Floats, Floats]:
        """cos zenith = a + b cos(hour angle), as a column for each day."""
        declination = self.declination[:, None]
        return (
            np.sin(self.latitude) * np.sin(declination),
            np.cos(self.latitude) * np.cos(declination),
        )

    @cached_property
    def _sunlit(self) -> tuple[Floats, Floats, Floats]:
        """For each hour: its sunlit fraction, whole-hour mean cos zenith and mid-sunlit ω."""
        a, b = self._terms
        sunset = np.arccos(np.clip(-a / np.maximum(b, 1e-12), -1, 1))
        edges = (np.arange(25) - self.noon[:, None]) * HOUR_ANGLE
        # Counting whole turns lets daylight cross the clock's midnight, as it does near the poles.
        turns = np.round(edges / (2 * np.pi))
        lit = np.clip(edges - 2 * np.pi * turns, -sunset, sunset)
        whole_day = 2 * (a * sunset + b * np.sin(sunset))
        share = np.diff(lit + 2 * sunset * turns) / HOUR_ANGLE
        mean = np.diff(a * lit + b * np.sin(lit) + whole_day * turns) / HOUR_ANGLE
        middle = np.where(
            (np.diff(turns) == 0) & (share > 0),
            (lit[:, :-1] + lit[:, 1:]) / 2,
            edges[:, :-1] + HOUR_ANGLE / 2,
        )
        up = mean > 1e-9
        return np.where(up, share, 0).ravel(), np.where(up, mean, 0).ravel(), middle.ravel()

    @property
    def sunlit_share(self) -> Floats:
        """The part of each hour with the sun above the horizon, 0 to 1."""
        return self._sunlit[0]

    @cached_property
    def up(self) -> Bools:
        """Whether the sun shows at any time in the hour."""
        return self.sunlit_share > 0

    @cached_property
    def daytime(self) -> Bools:
        """The hours whose observation, at their end, falls between sunrise and sunset."""
        a, b = self._terms
        hour, noon = np.arange(1, 25) * HOUR_ANGLE, self.noon[:, None] * HOUR_ANGLE
        # The cosine of their difference, expanded so that no hour needs one of its own.
        return (b * np.cos(noon) * np.cos(hour) + b * np.sin(noon) * np.sin(hour) > -a).ravel()

    @cached_property
    def cos_zenith(self) -> Floats:
        """The mean over the sunlit part of each hour; 0 at night. ghi = dni × this + dhi."""
        return self._sunlit[1] / np.where(self.up, self.sunlit_share, 1)

    @cached_property
    def azimuth(self) -> Floats:
        """Clockwise from north, at the middle of the sunlit part of each hour.

        azimuth = π + atan2(sin ω, cos ω sin φ − tan δ cos φ)
        """
        angle, declination = self._sunlit[2], np.repeat(self.declination, 24)
        south = np.cos(angle) * np.sin(self.latitude) - np.tan(declination) * np.cos(self.latitude)
        return np.arctan2(np.sin(angle), south) + np.pi

    @cached_property
    def extraterrestrial_normal(self) -> Floats:
        """1361 W/m² / distance² × sunlit fraction: the mean over the whole hour, facing the sun."""
        return np.repeat(SOLAR_CONSTANT / self.distance**2, 24) * self.sunlit_share

    @cached_property
    def extraterrestrial(self) -> Floats:
        """W/m² on the horizontal above the atmosphere, as a mean over the whole hour."""
        return self.extraterrestrial_normal * self.cos_zenith


@lru_cache(maxsize=2)  # each changed copy of a `Weather` asks for the same sun again
def _sun(latitude: float, utc_offset: float, clock_lead: float, days: bytes) -> Sun:
    """The Almanac's formulas, in degrees, for n days since noon UT on 1 January 2000.

    mean longitude      L = 280.460 + 0.9856474 n
    mean anomaly        g = 357.528 + 0.9856003 n
    ecliptic longitude  λ = L + 1.915 sin g + 0.020 sin 2g
    obliquity           ε = 23.439 − 0.0000004 n
    right ascension     α = atan2(cos ε sin λ, cos λ)
    declination         δ = asin(sin ε sin λ)
    equation of time    (L − α) / 15, in hours
    distance            1.00014 − 0.01671 cos g − 0.00014 cos 2g, in astronomical units
    """
    dates = np.frombuffer(days, dtype="datetime64[D]")
    since_2000 = (dates - np.datetime64("2000-01-01")).astype(float)
    since_2000 += (clock_lead - utc_offset) / 24  # from noon at Greenwich to noon here
    mean_longitude = np.radians(280.460 + 0.9856474 * since_2000)
    anomaly = np.radians(357.528 + 0.9856003 * since_2000)
    ecliptic = mean_longitude + np.radians(1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    obliquity = np.radians(23.439 - 4e-7 * since_2000)
    ascension = np.arctan2(np.cos(obliquity) * np.sin(ecliptic), np.cos(ecliptic))
    equation_of_time = ((mean_longitude - ascension + np.pi) % (2 * np.pi) - np.pi) / HOUR_ANGLE
    return Sun(
        latitude=float(np.radians(latitude)),
        declination=np.arcsin(np.sin(obliquity) * np.sin(ecliptic)),
        distance=1.00014 - 0.01671 * np.cos(anomaly) - 0.00014 * np.cos(2 * anomaly),
        noon=12 + clock_lead - equation_of_time,
    )
