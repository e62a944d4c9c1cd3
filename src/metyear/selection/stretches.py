"""The stretches of real weather that SELECT chooses from, and their score.

A stretch of weather is described by the means of four `ELEMENTS`, in the last axis of an array.

Arens, Flynn, Nall and Ruberg (1980). Geographical Extrapolation of Typical Hourly Weather Data for
Energy Calculation in Buildings. NBS Building Science Series 126. Section 2.3.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from metyear.core import calendar, psychrometrics
from metyear.core.arrays import Bools, Dates, Floats, Ints
from metyear.core.errors import MetyearError, Remedy
from metyear.core.normals import Normals
from metyear.selection.base import Source

ELEMENTS = ("dry_bulb", "dew_point", "cloud", "wind_speed")
DRY_BULB, DEW_POINT, CLOUD, WIND_SPEED = range(4)
BALANCE_POINT = 18.3  # °C
MARCH_DAYS = 10


def score(means: Floats, aim: Floats, pressure: float) -> Floats:
    """The difference in a house's load, in MJ a day, between weather and a target (equation 1).

        14.3 |ΔT| + 4.9 |ΔN| + 0.37 |Δ(V (18.3 − T))| + 9660 |ΔW|

    Δ is `means` minus `aim`. T is the dry bulb in °C, N the cloud cover in tenths, V the wind speed
    in m/s and W the humidity ratio in kg/kg at `pressure` Pa. The wind term and W are computed
    from the stretch's means, not hour by hour.
    """

    def draught(weather: Floats) -> Floats:
        return weather[..., WIND_SPEED] * (BALANCE_POINT - weather[..., DRY_BULB])

    def moisture(weather: Floats) -> Floats:
        return psychrometrics.humidity_ratio(weather[..., DEW_POINT], pressure)

    return (
        14.3 * np.abs(means[..., DRY_BULB] - aim[DRY_BULB])
        + 4.9 * np.abs(means[..., CLOUD] - aim[CLOUD])
        + 0.37 * np.abs(draught(means) - draught(aim))
        + 9660 * np.abs(moisture(means) - moisture(aim))
    )


@dataclass(frozen=True, eq=False)
class Segments:
    """Stretches of one length."""

    first: Ints  # each one's first row in the pool
    means: Floats


@dataclass(frozen=True, eq=False)
class StretchPool:
    """The eligible days of one or more stations, a row each, without 29 February."""

    stations: Sequence[Source]
    station: Ints
    dates: Dates
    serial: Ints  # the date as a count of days, in years of 365
    month: Ints  # 0 to 11
    values: Floats
    pressure: Floats

    @classmethod
    def of(cls, sources: Sequence[Source], targets: Normals) -> "StretchPool":
        """The pool, with the kind of mean and of cloud that the targets have."""

        def column(name: str) -> np.ndarray:
            return np.concatenate([source.daily[name].to_numpy() for source in sources])

        dry_bulb = column("dry_bulb_mean")
        if targets.mean_of == "max_min":
            dry_bulb = (column("dry_bulb_max") + column("dry_bulb_min")) / 2
        cloud = column("daytime_cloud_mean" if "daytime_cloud" in targets else "cloud_mean")
        values = np.stack([dry_bulb, column("dew_point_mean"), cloud, column("wind_speed_mean")], 1)
        dates = column("date").astype("datetime64[D]")
        kept = column("eligible") & ~calendar.is_leap_day(dates) & ~np.isnan(values).any(1)
        station = np.repeat(np.arange(len(sources)), [len(source.daily) for source in sources])
        dates = dates[kept]
        pool = cls(
            stations=sources,
            station=station[kept],
            dates=dates,
            serial=calendar.DAYS * calendar.year_of(dates) + calendar.day_index(dates),
            month=calendar.month_of(dates) - 1,
            values=values[kept],
            pressure=column("pressure_mean")[kept],
        )
        if lacking := [name for m, name in enumerate(calendar.MONTH_NAMES) if m not in pool.month]:
            raise MetyearError(
                f"{pool.title} has no eligible {', '.join(lacking)}. quality.csv says why.",
                Remedy("Add more years or another station, or loosen the station's {}.", "limits"),
            )
        return pool

    @property
    def title(self) -> str:
        return "The record of " + " and ".join(source.id for source in self.stations)

    def monthly(self, daily: Floats) -> Floats:
        return np.bincount(self.month, daily) / np.bincount(self.month)

    def years(self) -> Ints:
        """How many different years supply each calendar month."""
        return np.bincount(np.unique(12 * (self.serial // calendar.DAYS) + self.month) % 12)

    def segments(self, days: int) -> Segments:
        """Every stretch of that many consecutive days at one station."""
        last = days - 1
        whole = self.serial[last:] - self.serial[:-last] == last
        first = np.flatnonzero(whole & (self.station[last:] == self.station[:-last]))
        return Segments(first, sliding_window_view(self.values, days, axis=0).mean(-1)[first])

    def near(self, month: int) -> Bools:
        """The days of a month and its two neighbours."""
        return (self.month - month + 1) % 12 <= 2

    def march(self) -> Floats:
        """The "average segment temperature march" of each month, in K a day (section 2.3.3).

            Σ |T_segment − T_month| / Σ |days from the segment's centre to mid-month|

        The sums are over the ten-day segments centred in the month. T_segment is a segment's mean
        dry bulb, and T_month the mean of that month in the same year.
        """
        segments = self.segments(MARCH_DAYS)
        centre = segments.first + MARCH_DAYS // 2
        occasion = np.cumsum(np.diff(self.month + 12 * self.station, prepend=-1) != 0) - 1
        means = np.bincount(occasion, self.values[:, DRY_BULB]) / np.bincount(occasion)
        departure = np.abs(segments.means[:, DRY_BULB] - means[occasion[centre]])
        month = self.month[centre]
        offset = calendar.day_of(self.dates[centre]) - (calendar.MONTH_DAYS[month] + 1) / 2
        return np.bincount(month, departure, 12) / np.bincount(month, np.abs(offset), 12)
