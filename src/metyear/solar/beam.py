"""Split global radiation into beam and diffuse.

An estimate of global is a mean over hours that were sunny and hours that were not. It holds more
beam than a measurement of the same size, so each has its own weights.
"""

import numpy as np

from metyear.core.arrays import Floats
from metyear.solar import series
from metyear.solar.clear_sky import Atmosphere, clear_dni
from metyear.solar.daylight import Daylight
from metyear.solar.regression import Terms, Weights, predict

BRIGHTEST = 1.25  # of the clear sky
DRY = 0.6  # cm of precipitable water, below which haze thins no further
LEAST_DIFFUSE = 0.06  # of global


def clear_sky_index(ghi: Floats, clear: Floats) -> Floats:
    """Global as a share of the clear sky's; NaN where the light is too dim to tell."""
    return np.minimum(ghi / np.where(clear > series.DIM, clear, np.nan), BRIGHTEST)


def neighbours(daylight: Daylight, index: Floats, own: Floats) -> tuple[Floats, Floats]:
    """The mean index of the hours before and after, and its mean distance from the hour's `own`."""
    before, after = (series.or_zero(daylight.at(index, later) - own) for later in (-1, 1))
    return own + (before + after) / 2, (np.abs(before) + np.abs(after)) / 2


def beam_terms(daylight: Daylight, ghi: Floats, clear: Floats) -> Terms:
    """The terms for the share of the clear sky's beam, from whole series of global radiation."""
    index = np.minimum(daylight.at(ghi) / (daylight.at(clear) + 1), BRIGHTEST)
    around, unsteady = neighbours(daylight, clear_sky_index(ghi, clear), index)
    return {
        "constant": 1.0,
        "index": index,
        "root of index": np.sqrt(index),
        "sun height": daylight.cos_zenith,
        "index × sun height": index * daylight.cos_zenith,
        "low sun": np.square(np.square(1 - daylight.cos_zenith)),
        "humid haze": np.log(np.maximum(Atmosphere.over(daylight.weather).water, DRY))[
            daylight.days
        ],
        "index around": around,
        "unsteady": unsteady,
        "index × unsteady": index * unsteady,
    }


def estimate_dni(daylight: Daylight, ghi: Floats, clear: Floats, weights: Weights) -> Floats:
    dni = clear_dni(daylight) * predict(beam_terms(daylight, ghi, clear), weights)
    return np.minimum(dni, (1 - LEAST_DIFFUSE) * daylight.at(ghi) / daylight.cos_zenith)
