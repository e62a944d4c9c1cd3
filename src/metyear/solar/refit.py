"""Carry radiation over to another sun, sky or monthly total."""

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Floats
from metyear.core.weather import Flag, Weather
from metyear.solar import published
from metyear.solar.clear_sky import clear_sky_ghi
from metyear.solar.daylight import Daylight


def refit_radiation(source: Weather, target: Weather) -> Weather:
    """`target`, with `source`'s radiation carried over to its own sun and cloud."""
    changed = np.repeat(source.dates != target.dates, 24) | (source.place != target.place)
    changed |= source["cloud_total"] != target["cloud_total"]
    before, after = (
        clear_sky_ghi(w) * (1 - 0.75 * (w["cloud_total"] / 10) ** 3.4) for w in (source, target)
    )
    ghi = after * np.where(before > 20, source["ghi"] / np.maximum(before, 20), 1)
    return target.with_values(Flag.ADJUSTED, changed, **_split(target, ghi))


def scale_radiation(year: Weather, ghi: Floats) -> Weather:
    """Meet twelve monthly means of global radiation, in kWh/m² a day."""
    values = year["ghi"]
    for _ in range(8):
        means = np.bincount(year.months - 1, values) / calendar.MONTH_DAYS / 1000
        factors = np.asarray(ghi) / np.maximum(means, 1e-9)
        values = np.minimum(values * factors[year.months - 1], 0.85 * year.sun.extraterrestrial)
    return year.with_values(Flag.ADJUSTED, **_split(year, values))


def _split(weather: Weather, ghi: Floats) -> dict[str, Floats]:
    daylight = Daylight.of(weather)
    split = published.erbs(daylight, ghi[daylight.hours])
    return {name: daylight.spread(values) for name, values in split._asdict().items()}
