"""Degree days, from daily mean temperatures (ASHRAE Handbook of Fundamentals 2009, chapter 14).

For each day, HDD = max(base − mean, 0) and CDD = max(mean − base, 0). °C in, K·d out.
"""

import numpy as np

from metyear.core.arrays import Floats

BASE = 18.0  # °C, wherever the user sets none


def heating(daily_mean: Floats, base: float = BASE) -> Floats:
    return np.maximum(base - daily_mean, 0)


def cooling(daily_mean: Floats, base: float = BASE) -> Floats:
    return np.maximum(daily_mean - base, 0)
