"""Relative humidity in whole percent, rounded so that EnergyPlus can find every wet bulb.

EnergyPlus seeks the wet bulb by the secant method. Its equation has a step at 0 °C, where the bulb
freezes, and two guesses astride that step can throw the next below −100 °C. It recovers, but
warns of the weather, in many real years. Rounding one hour the other way mostly avoids it.
"""

import numpy as np

from metyear.core import psychrometrics
from metyear.core.arrays import Bools, Floats, Ints, round_half_up

STEPS = np.array([2, 3, 4, 6, 8, 9, 10, 12])[:, None] / 12  # through an hour of 4 or 6 time steps
NEAR_FREEZING = 2.0  # K of wet bulb
ASTRAY = 90.0  # °C either way: the least difference in rounding can turn so long a step around
GUESSES = 12


def whole_humidity(dry_bulb: Floats, dew_point: Floats, pressure: Floats) -> Floats:
    """The nearest whole percent, or in a rare hour the next nearest."""
    exact = np.maximum(psychrometrics.relative_humidity(dry_bulb, dew_point), 1)
    whole = round_half_up(exact)
    nearest, other = whole.copy(), whole + np.sign(exact - whole)

    def astray(hours: Ints) -> Bools:
        hours = hours % len(whole)
        air = (x[hours - 1] * (1 - STEPS) + x[hours] * STEPS for x in (dry_bulb, whole, pressure))
        return np.logical_or.reduce(_strays(*air))

    wet_bulb = dry_bulb - (dry_bulb - dew_point) / 3  # near enough to pick the hours
    ends = np.stack([np.roll(wet_bulb, 1), wet_bulb])
    risky = np.flatnonzero((ends.min(0) < NEAR_FREEZING) & (ends.max(0) > -NEAR_FREEZING))
    for hour in risky[astray(risky)]:
        for changed in ([hour], [hour - 1], [hour - 1, hour]):
            whole[changed] = other[changed]
            if not astray(hour + np.arange(-1, 2)).any():
                break
            whole[changed] = nearest[changed]
    return whole


def _strays(dry_bulb: Floats, humidity: Floats, pressure: Floats) -> Bools:
    """Whether secant steps from the dry bulb, and from 1.1 times it, go `ASTRAY`."""
    vapour = humidity / 100 * psychrometrics.saturation_pressure(dry_bulb)
    ratio = psychrometrics.MASS_RATIO * vapour / (pressure - vapour)

    def miss(guess: Floats) -> Floats:
        return ratio - psychrometrics.humidity_ratio_from_wet_bulb(dry_bulb, guess, pressure)

    last, guess = dry_bulb, np.where(dry_bulb == 0, 0.1, 1.1 * dry_bulb)
    last_miss, strayed = miss(last), np.zeros(dry_bulb.shape, dtype=bool)
    for _ in range(GUESSES):
        off = miss(guess)
        step = off * (guess - last) / np.where(off == last_miss, np.inf, off - last_miss)
        last, last_miss, guess = guess, off, (guess - step).clip(-ASTRAY, ASTRAY)
        strayed |= np.abs(guess) == ASTRAY
    return strayed
