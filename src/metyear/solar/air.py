"""Regression terms from temperature and humidity: sunshine warms the air and makes it drier.

The notation is that of `regression`, with:

    T        dry bulb in °C, interpolated linearly over gaps
    T_day    the day's mean of T
    D        dryness: ln(1 + max(dry bulb − dew point, 0)), with the difference in K
    D_day    the day's mean of D, weighted by μ
    R        the day's range of dry bulb, maximum − minimum, in K
    R_usual  month(R) + 1 K

A term that needs a missing D or R is 0.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from metyear.core import lines
from metyear.core.arrays import Floats, daily_sum
from metyear.core.weather import Weather
from metyear.solar import series
from metyear.solar.clear_sky import USUAL_DEW_POINT
from metyear.solar.daylight import Daylight
from metyear.solar.regression import Terms
from metyear.solar.series import MONTH

USUAL_DRYNESS = 1.8  # D at a dew-point depression of 5 K; used where a month has no data
USUAL_RANGE = 10.0  # K; likewise


@dataclass(frozen=True, eq=False)
class Air:
    """The hourly and daily series behind the terms, each computed when first needed."""

    weather: Weather

    @cached_property
    def sun_weights(self) -> Floats:
        """μ, as weights for a daily mean. In the polar night all hours weigh the same."""
        return self.weather.sun.cos_zenith + 1e-6

    @cached_property
    def dry_bulb(self) -> Floats:
        return lines.bridged(self.weather["dry_bulb"], 0.0)

    @cached_property
    def dryness(self) -> Floats:
        """D, by hour."""
        return np.log1p(np.maximum(self.weather["dry_bulb"] - self.weather["dew_point"], 0))

    @cached_property
    def daily_dryness(self) -> Floats:
        return series.daily_mean(self.dryness, self.sun_weights)

    @cached_property
    def usual_dryness(self) -> Floats:
        return series.running_mean(self.daily_dryness, MONTH, USUAL_DRYNESS)

    @cached_property
    def daily_range(self) -> Floats:
        hours = np.ascontiguousarray(self.weather.by_day("dry_bulb").T)
        return hours.max(0) - hours.min(0)

    @cached_property
    def daily_dry_bulb(self) -> Floats:
        return daily_sum(self.dry_bulb) / 24

    @cached_property
    def usual_range(self) -> Floats:
        """R_usual, by day. The added 1 K makes it safe to divide by."""
        return series.running_mean(self.daily_range, MONTH, USUAL_RANGE) + 1

    @cached_property
    def dry_day(self) -> Floats:
        """anomaly(D_day), by day."""
        return series.or_zero(self.daily_dryness - self.usual_dryness)

    @cached_property
    def wide_range(self) -> Floats:
        """anomaly(ln(1 + R)), by day."""
        return series.or_zero(series.anomaly(np.log1p(self.daily_range)))

    @cached_property
    def snow_cover(self) -> Floats:
        """clip((1 − month(T_day)) / 6, 0, 1), by day: a proxy for snow on the ground.

        Snow raises ghi, because light is reflected between the ground and the cloud.
        """
        return np.clip((1 - series.running_mean(self.daily_dry_bulb, MONTH)) / 6, 0, 1)

    def warming(self, daylight: Daylight) -> Floats:
        """tanh((T[t] − (T[t−1] + T[t−2]) / 2) / 2.2): the recent rise in temperature."""
        before = daylight.at(self.dry_bulb, -1) + daylight.at(self.dry_bulb, -2)
        return np.tanh((daylight.at(self.dry_bulb) - before / 2) / 2.2)

    def warmth(self, daylight: Daylight) -> Floats:
        """tanh((T − T_day) / (0.45 R_usual)): how far the hour is above its day's mean.

        It is relative to the usual range, because a coast has a small range even in sunshine.
        """
        above = daylight.at(self.dry_bulb) - self.daily_dry_bulb[daylight.days]
        return np.tanh(above / (0.45 * self.usual_range)[daylight.days])

    def drying(self, daylight: Daylight) -> Floats:
        """mid(D) − month(D_day): how much drier the hour is than usual."""
        return series.or_zero(daylight.during(self.dryness) - self.usual_dryness[daylight.days])


def air_terms(air: Air, daylight: Daylight) -> Terms:
    """The terms for ghi / clear-sky ghi, in hours with no cloud report.

    sun height  μ
    dry hour    `Air.drying`
    dry season  month(D_day) − 1.8
    tropical    clip(month(daily mean dew point in °C) / 20, −0.25, 1.25)

    "warming", "warmth", "dry day", "wide range" and "snow cover" are the members of `Air` with
    those names.
    """
    days = daylight.days
    dew_point = series.running_mean(
        series.daily_mean(air.weather["dew_point"]), MONTH, USUAL_DEW_POINT
    )
    return {
        "constant": 1.0,
        "sun height": daylight.cos_zenith,
        "warming": air.warming(daylight),
        "warmth": air.warmth(daylight),
        "dry hour": air.drying(daylight),
        "dry day": air.dry_day[days],
        "dry season": (air.usual_dryness - USUAL_DRYNESS)[days],
        "wide range": air.wide_range[days],
        "snow cover": air.snow_cover[days],
        "tropical": np.clip(dew_point / 20, -0.25, 1.25)[days],
    }
