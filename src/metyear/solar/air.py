"""What temperature and humidity tell of the sun. Sunshine warms the air and dries it."""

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

USUAL_DRYNESS = 1.8  # in daylight; a depression of 5 K
USUAL_RANGE = 10.0  # K


@dataclass(frozen=True, eq=False)
class Air:
    """Series over the whole weather, worked out when first needed."""

    weather: Weather

    @cached_property
    def sun_weights(self) -> Floats:
        """For means over the sunlit part of a day, or over all of it in the polar night."""
        return self.weather.sun.cos_zenith + 1e-6

    @cached_property
    def dry_bulb(self) -> Floats:
        return lines.bridged(self.weather["dry_bulb"], 0.0)

    @cached_property
    def dryness(self) -> Floats:
        """log(1 + the depression of the dew point, in K), by hour."""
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
        """By day, and never less than 1 K."""
        return series.running_mean(self.daily_range, MONTH, USUAL_RANGE) + 1

    @cached_property
    def dry_day(self) -> Floats:
        """Each day's dryness above that of the month around it."""
        return series.or_zero(self.daily_dryness - self.usual_dryness)

    @cached_property
    def wide_range(self) -> Floats:
        """Each day's range against that of the month around it, as a logarithm."""
        return series.or_zero(series.anomaly(np.log1p(self.daily_range)))

    @cached_property
    def snow_cover(self) -> Floats:
        """How likely it is, by a month of frost. Snow reflects light for cloud to send back."""
        return np.clip((1 - series.running_mean(self.daily_dry_bulb, MONTH)) / 6, 0, 1)

    def warming(self, daylight: Daylight) -> Floats:
        """Over the last two hours, with most weight on the last; from −1 to 1."""
        before = daylight.at(self.dry_bulb, -1) + daylight.at(self.dry_bulb, -2)
        return np.tanh((daylight.at(self.dry_bulb) - before / 2) / 2.2)

    def warmth(self, daylight: Daylight) -> Floats:
        """The hour above its day's mean, from −1 to 1.

        It is measured by the place's usual range, as the sea damps the range without shading.
        """
        above = daylight.at(self.dry_bulb) - self.daily_dry_bulb[daylight.days]
        return np.tanh(above / (0.45 * self.usual_range)[daylight.days])

    def drying(self, daylight: Daylight) -> Floats:
        """The hour's dryness above that of the month around it."""
        return series.or_zero(daylight.during(self.dryness) - self.usual_dryness[daylight.days])


def air_terms(air: Air, daylight: Daylight) -> Terms:
    """The terms for the share of the clear sky's radiation, where cloud is not reported."""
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
