"""Infer cloud from radiation by day, and from the evening, the morning and the air by night.

The weights are stretched to give cloud its real distribution, mostly clear or overcast. A best
guess for each hour would give a year of half-covered skies, and the wrong sky infrared.
"""

import numpy as np

from metyear.core.arrays import Floats, Ints
from metyear.core.weather import Flag, Weather
from metyear.solar import series
from metyear.solar.air import Air
from metyear.solar.beam import clear_sky_index, neighbours
from metyear.solar.coefficients import Coefficients
from metyear.solar.daylight import Daylight
from metyear.solar.regression import Terms, predict

LEAST_LIGHT = 60.0  # W/m² from a clear sky, for radiation to tell of cloud
USUAL_COVER = 0.6
MEMORY = 12.0  # hours for which the sky stays much as it was


def infer_cloud(weather: Weather, clear: Floats, fitted: Coefficients) -> Weather:
    """Give cloud, in whole tenths, to the hours that have radiation and a dry bulb but lack it."""
    present = ~np.isnan(weather["dry_bulb"])
    total, opaque = weather["cloud_total"].copy(), weather["cloud_opaque"].copy()
    lit = lit_hours(weather, clear)
    seen = lit.spread(predict(day_terms(lit, clear), fitted.cloud_by_day), np.nan)

    if (gaps := present & np.isnan(total)).any():
        cover = np.where(np.isnan(total), seen, total / 10)
        dark = np.flatnonzero(gaps & np.isnan(cover))
        cover[dark] = predict(night_terms(Air(weather), cover, dark), fitted.cloud_by_night)
        total[gaps] = np.minimum(np.floor(10 * cover[gaps]), 10)

    hours = np.flatnonzero(present & np.isnan(opaque))
    share = predict(opaque_terms(total, seen, hours), fitted.opaque_share)
    opaque[hours] = np.minimum(np.round(share * total[hours]), np.floor(total[hours]))
    return weather.with_values(Flag.MODELLED, cloud_total=total, cloud_opaque=opaque)


def lit_hours(weather: Weather, clear: Floats) -> Daylight:
    return Daylight.of(weather, (clear > LEAST_LIGHT) & ~np.isnan(weather["ghi"]))


def day_terms(lit: Daylight, clear: Floats) -> Terms:
    """The terms for total cover at the end of a sunlit hour."""
    whole = clear_sky_index(lit.weather["ghi"], clear)
    index = lit.at(whole)
    around, unsteady = neighbours(lit, whole, index)
    return {
        "constant": 1.0,
        "index": index,
        "index around": around,
        "root of unsteady": np.sqrt(unsteady),
        "sun height": lit.cos_zenith,
    }


def night_terms(air: Air, cover: Floats, hours: Ints) -> Terms:
    """The terms for total cover in dark `hours`. Under a clear sky the air cools fast and far."""
    known = np.flatnonzero(~np.isnan(cover))
    nearness = np.exp(-series.hours_from(known, hours) / MEMORY)
    days = hours // 24
    before, after = (air.dry_bulb.take(hours + later, mode="clip") for later in (-3, 2))
    usual_range = series.running_mean(air.daily_range, series.MONTH, 10.0)
    polar = 1 - nearness
    return {
        "constant": 1.0,
        "cover at dusk and dawn": (series.bridged(cover, USUAL_COVER)[hours] - USUAL_COVER)
        * nearness,
        "cooling": np.tanh(3 * (before - after) / (usual_range + 1)[days]) * nearness,
        "wide range": series.or_zero(series.anomaly(np.log1p(air.daily_range)))[days],
        "mild": np.tanh(
            (air.dry_bulb[hours] - series.running_mean(air.daily_dry_bulb, series.MONTH)[days]) / 6
        )
        * polar,
    }


def opaque_terms(total: Floats, seen: Floats, hours: Ints) -> Terms:
    """The terms for the opaque share of the cover: cloud that lets the sun through is thin."""
    return {
        "constant": 1.0,
        "cover": total[hours] / 10,
        "overcast": total[hours] > 9.5,
        "cover seen in the radiation": series.bridged(seen, USUAL_COVER)[hours],
    }
