"""Split global radiation into beam and diffuse, by metyear's own fit (see `regression`).

Measured and modelled ghi have separate weights. A modelled value is an average over sunny and
cloudy hours, so it contains more beam than a measured value of the same size.
"""

import numpy as np

from metyear.core.arrays import Floats
from metyear.solar import series
from metyear.solar.clear_sky import Atmosphere, clear_dni
from metyear.solar.daylight import Daylight
from metyear.solar.regression import Terms, Weights, predict

MAX_CLEAR_SKY_INDEX = 1.25
MIN_WATER = 0.6  # cm of precipitable water; drier air is taken to be no less hazy
MIN_DIFFUSE_FRACTION = 0.06  # dhi / ghi


def clear_sky_index(ghi: Floats, clear: Floats) -> Floats:
    """min(ghi / clear-sky ghi, 1.25); NaN where the clear-sky ghi is 20 W/m² or less."""
    return np.minimum(ghi / np.where(clear > series.DIM, clear, np.nan), MAX_CLEAR_SKY_INDEX)


def neighbours(daylight: Daylight, index: Floats, own: Floats) -> tuple[Floats, Floats]:
    """(k₋ + k₊) / 2 and (|k₋ − k| + |k₊ − k|) / 2, for k = `own`.

    k₋ and k₊ are the `index` of the hours before and after. One that is NaN is replaced by k.
    """
    before, after = (series.or_zero(daylight.at(index, later) - own) for later in (-1, 1))
    return own + (before + after) / 2, (np.abs(before) + np.abs(after)) / 2


def beam_terms(daylight: Daylight, ghi: Floats, clear: Floats) -> Terms:
    """The terms for dni / clear-sky dni. `ghi` and `clear` cover all hours, in W/m².

    index          k = min(ghi / (clear-sky ghi + 1), 1.25)
    root of index  √k
    sun height     μ
    low sun        (1 − μ)⁴
    humid haze     ln(max(the day's precipitable water in cm, 0.6)); see `clear_sky`
    index around   the mean `clear_sky_index` of the two adjacent hours; see `neighbours`
    unsteady       their mean absolute difference from k

    A name with "×" is the product of its parts.
    """
    index = np.minimum(daylight.at(ghi) / (daylight.at(clear) + 1), MAX_CLEAR_SKY_INDEX)
    around, unsteady = neighbours(daylight, clear_sky_index(ghi, clear), index)
    return {
        "constant": 1.0,
        "index": index,
        "root of index": np.sqrt(index),
        "sun height": daylight.cos_zenith,
        "index × sun height": index * daylight.cos_zenith,
        "low sun": np.square(np.square(1 - daylight.cos_zenith)),
        "humid haze": np.log(np.maximum(Atmosphere.over(daylight.weather).water, MIN_WATER))[
            daylight.days
        ],
        "index around": around,
        "unsteady": unsteady,
        "index × unsteady": index * unsteady,
    }


def estimate_dni(daylight: Daylight, ghi: Floats, clear: Floats, weights: Weights) -> Floats:
    """dni = min(y × clear-sky dni, 0.94 ghi / μ), in W/m²."""
    dni = clear_dni(daylight) * predict(beam_terms(daylight, ghi, clear), weights)
    return np.minimum(dni, (1 - MIN_DIFFUSE_FRACTION) * daylight.at(ghi) / daylight.cos_zenith)
