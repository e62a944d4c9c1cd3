"""Estimate missing cloud cover, by metyear's own fit (see `regression`, and `air` for notation).

By day the estimate comes from ghi. By night it comes from the cover at dusk and dawn, and from the
air temperature. After the fit, the weights for total cover are scaled so that it has the mean and
variance of real reports, which are mostly clear or overcast. Plain least squares would give a year
of half-covered skies, and so the wrong sky infrared.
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

# Cloud is estimated from ghi where the clear sky gives this many W/m², and this fraction of noon's.
MIN_CLEAR_GHI = 40.0
MIN_FRACTION_OF_NOON = 0.25
CLEAR_HOUR_INDEX_RANGE = (0.92, 1.1)
USUAL_COVER = 0.6
MARGIN = 0.12  # see `as_cover`
PERSISTENCE_HOURS = 12.0  # the time constant with which a known cover loses its influence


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
    """Total cover = clip(1.12 y − 0.12, 0, 1). The margin lets it reach 0, which y never does."""
    return np.clip((1 + MARGIN) * predicted - MARGIN, 0, 1)


def cover_seen(weather: Weather, clear: Floats, weights: Weights) -> Floats:
    """Total cover from 0 to 1, estimated from ghi; NaN outside the `lit_hours`."""
    lit = lit_hours(weather, clear)
    return lit.spread(as_cover(predict(day_terms(lit, clear), weights)), np.nan)


def lit_hours(weather: Weather, clear: Floats) -> Daylight:
    """The hours with a ghi, and a clear-sky ghi above both 40 W/m² and a quarter of noon's."""
    noon = clear[np.arange(0, len(clear), 24) + weather.sun.noon.astype(int) % 24]
    least = np.repeat(np.maximum(MIN_FRACTION_OF_NOON * noon, MIN_CLEAR_GHI), 24)
    return Daylight.of(weather, (clear > least) & ~np.isnan(weather["ghi"]))


def day_terms(lit: Daylight, clear: Floats) -> Terms:
    """The terms for total cover at the end of a sunlit hour.

    index             k = `beam.clear_sky_index` / `_brightness`
    index around      the mean k of the two adjacent hours; see `beam.neighbours`
    root of unsteady  √(their mean absolute difference from this hour's k)
    sun height        μ
    """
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
    """The 90th percentile of the clear-sky index, clipped to 0.92 to 1.1.

    This is the index of the record's clear hours. Haze and sensor bias move it away from 1.
    """
    return float(np.clip(np.quantile(index, 0.9), *CLEAR_HOUR_INDEX_RANGE)) if len(index) else 1.0


def night_terms(air: Air, cover: Floats, hours: Ints) -> Terms:
    """The terms for total cover in dark `hours`. Under a clear sky the air cools faster.

    With n = exp(−Δt / 12), where Δt is the hours to the nearest known `cover` (0 to 1):

        cover at dusk and dawn  (`cover` interpolated linearly over the gap − 0.6) × n
        cooling                 tanh(3 (T[t−3] − T[t+2]) / R_usual) × n
        wide range              `Air.wide_range`
        mild                    tanh((T − month(T_day)) / 6) × (1 − n), for the polar night
    """
    known = np.flatnonzero(~np.isnan(cover))
    nearness = np.exp(-series.hours_from(known, hours) / PERSISTENCE_HOURS)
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
    """The terms for opaque cover / total cover. Cloud that lets the sun through is thin.

    cover                        `total` / 10, with `total` in tenths
    overcast                     1 where `total` is 10, otherwise 0
    cover seen in the radiation  `cover_seen`, interpolated linearly over gaps; 0.6 with none
    """
    return {
        "constant": 1.0,
        "cover": total[hours] / 10,
        "overcast": np.floor(total[hours] / 10),
        "cover seen in the radiation": lines.bridged(seen, USUAL_COVER)[hours],
    }
