"""Infer cloud from radiation by day, and from the evening, the morning and the air by night.

The weights are stretched to give cloud its real distribution, mostly clear or overcast. A best
guess for each hour would give a year of half-covered skies, and the wrong sky infrared.
"""

import numpy as np

from metyear.core import lines
from metyear.core.arrays import Floats, Ints
from metyear.core.weather import Flag, Weather
from metyear.solar import series
from metyear.solar.air import Air
from metyear.solar.beam import clear_sky_index, neighbours
from metyear.solar.coefficients import Coefficients
from metyear.solar.daylight import Daylight
from metyear.solar.regression import Terms, Weights, predict

# Radiation tells of cloud when a clear sky would give this many W/m², and this share of noon's.
LEAST_LIGHT = 40.0
LEAST_OF_NOON = 0.25
BRIGHTNESS_RANGE = (0.92, 1.1)
USUAL_COVER = 0.6
MARGIN = 0.12
MEMORY = 12.0  # hours for which the sky stays much as it was


def infer_cloud(weather: Weather, clear: Floats, fitted: Coefficients) -> Weather:
    """Give cloud, in whole tenths, to the hours that have radiation and a dry bulb but lack it."""
    present = ~np.isnan(weather["dry_bulb"])
    total, opaque = weather["cloud_total"].copy(), weather["cloud_opaque"].copy()
    seen = cover_seen(weather, clear, fitted.cloud_by_day)

    if (gaps := present & np.isnan(total)).any():
        cover = np.where(np.isnan(total), seen, total / 10)
        dark = np.flatnonzero(gaps & np.isnan(cover))
        terms = night_terms(Air(weather), cover, dark)
        cover[dark] = as_cover(predict(terms, fitted.cloud_by_night))
        total[gaps] = np.round(10 * cover[gaps])

    hours = np.flatnonzero(present & np.isnan(opaque))
    share = predict(opaque_terms(total, seen, hours), fitted.opaque_share)
    opaque[hours] = np.minimum(np.round(share * total[hours]), np.floor(total[hours]))
    return weather.with_values(Flag.MODELLED, cloud_total=total, cloud_opaque=opaque)


def as_cover(predicted: Floats) -> Floats:
    """From 0 to 1. The margin lets the curve reach a sky with no cloud at all."""
    return np.clip((1 + MARGIN) * predicted - MARGIN, 0, 1)


def cover_seen(weather: Weather, clear: Floats, weights: Weights) -> Floats:
    """The cover that each hour's radiation shows; NaN where the light is too dim."""
    lit = lit_hours(weather, clear)
    return lit.spread(as_cover(predict(day_terms(lit, clear), weights)), np.nan)


def lit_hours(weather: Weather, clear: Floats) -> Daylight:
    noon = clear[np.arange(0, len(clear), 24) + weather.sun.noon.astype(int) % 24]
    least = np.repeat(np.maximum(LEAST_OF_NOON * noon, LEAST_LIGHT), 24)
    return Daylight.of(weather, (clear > least) & ~np.isnan(weather["ghi"]))


def day_terms(lit: Daylight, clear: Floats) -> Terms:
    """The terms for total cover at the end of a sunlit hour."""
    whole = clear_sky_index(lit.weather["ghi"], clear)
    whole /= _brightness(lit.at(whole))
    index = lit.at(whole)
    around, unsteady = neighbours(lit, whole, index)
    return {
        "constant": 1.0,
        "index": index,
        "index around": around,
        "root of unsteady": np.sqrt(unsteady),
        "sun height": lit.cos_zenith,
    }


def _brightness(index: Floats) -> float:
    """The index of a record's clear hours, which its haze and its instrument move from 1."""
    return float(np.clip(np.quantile(index, 0.9), *BRIGHTNESS_RANGE)) if len(index) else 1.0


def night_terms(air: Air, cover: Floats, hours: Ints) -> Terms:
    """The terms for total cover in dark `hours`. Under a clear sky the air cools fast and far."""
    known = np.flatnonzero(~np.isnan(cover))
    nearness = np.exp(-series.hours_from(known, hours) / MEMORY)
    days = hours // 24
    before, after = (air.dry_bulb.take(hours + later, mode="clip") for later in (-3, 2))
    polar = 1 - nearness
    return {
        "constant": 1.0,
        "cover at dusk and dawn": (lines.bridged(cover, USUAL_COVER)[hours] - USUAL_COVER)
        * nearness,
        "cooling": np.tanh(3 * (before - after) / air.usual_range[days]) * nearness,
        "wide range": air.wide_range[days],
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
        "overcast": np.floor(total[hours] / 10),
        "cover seen in the radiation": lines.bridged(seen, USUAL_COVER)[hours],
    }
