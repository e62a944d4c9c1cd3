"""Illuminance and zenith luminance from radiation, by Perez's luminous efficacy model.

Perez, Ineichen, Seals, Michalsky and Stewart (1990). Modeling daylight availability and irradiance
components from direct and global irradiance. Solar Energy 44(5), 271-289. Tables 1 and 4.
"""

from typing import NamedTuple

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.weather import Weather

CLEARNESS_BOUNDS = (1.065, 1.230, 1.500, 1.950, 2.800, 4.500, 6.200)
BRIGHTNESS_RANGE = (0.01, 0.6)  # beyond it the fits give efficacies that no sky has
# Table 4: four coefficients for each class of sky clearness, from overcast to clear.
GLOBAL = np.array([
    [96.63, -0.47, 11.50, -9.16], [107.54, 0.79, 1.79, -1.19],
    [98.73, 0.70, 4.40, -6.95], [92.72, 0.56, 8.36, -8.31],
    [86.73, 0.98, 7.10, -10.94], [88.34, 1.39, 6.06, -7.60],
    [78.63, 1.47, 4.93, -11.37], [99.65, 1.86, -4.46, -3.15],
])  # fmt: skip
DIRECT = np.array([
    [57.20, -4.55, -2.98, 117.12], [98.99, -3.46, -1.21, 12.38],
    [109.83, -4.90, -1.71, -8.81], [110.34, -5.84, -1.99, -4.56],
    [106.36, -3.97, -1.75, -6.16], [107.19, -1.25, -1.51, -26.73],
    [105.75, 0.77, -1.26, -34.44], [101.18, 1.58, -1.10, -8.29],
])  # fmt: skip
DIFFUSE = np.array([
    [97.24, -0.46, 12.00, -8.91], [107.22, 1.15, 0.59, -3.95],
    [104.97, 2.96, -5.53, -8.77], [102.39, 5.59, -13.95, -13.90],
    [100.71, 5.94, -22.75, -23.74], [106.42, 3.83, -36.15, -28.83],
    [141.88, 1.90, -53.24, -14.03], [152.23, 0.35, -45.27, -7.98],
])  # fmt: skip
ZENITH = np.array([
    [40.86, 26.77, -29.59, -45.75], [26.58, 14.73, 58.46, -21.25],
    [19.34, 2.28, 100.00, 0.25], [13.25, -1.39, 124.79, 15.66],
    [14.47, -5.09, 160.09, 9.13], [19.76, -3.88, 154.61, -19.21],
    [28.39, -9.67, 151.58, -69.39], [42.91, -19.62, 130.80, -164.08],
])  # fmt: skip


class Daylight(NamedTuple):
    """Illuminance in lux, and the zenith's luminance in cd/m²."""

    global_horizontal: Floats
    direct_normal: Floats
    diffuse_horizontal: Floats
    zenith: Floats


def daylight(weather: Weather) -> Daylight:
    """Each hour's daylight, from its radiation in W/m² and its dew point.

        global illuminance  = ghi (a + b W + c cos Z + d ln Δ)
        direct illuminance  = dni (a + b W + c exp(5.73 Z − 5) + d Δ)
        diffuse illuminance = dhi (a + b W + c cos Z + d ln Δ)
        zenith luminance    = dhi (a + b cos Z + c exp(−3 Z) + d Δ)

    Z is the zenith angle in radians and W the precipitable water in cm. The sky brightness Δ, and
    the sky clearness that selects a, b, c and d, are defined in `metyear.core.surfaces`. metyear
    limits Δ to `BRIGHTNESS_RANGE`, and lets no result be negative.
    """
    ghi, dni, dhi, sun = weather["ghi"], weather["dni"], weather["dhi"], weather.sun
    cosine = np.minimum(sun.cos_zenith, 1)
    zenith = np.arccos(cosine)
    air_mass = 1 / (cosine + 0.50572 * (96.07995 - np.degrees(zenith)) ** -1.6364)  # Kasten-Young
    slant = 1.041 * zenith * zenith * zenith
    clearness = (1 + dni / np.maximum(dhi, 0.1) + slant) / (1 + slant)
    sky = np.searchsorted(CLEARNESS_BOUNDS, clearness, side="right")
    brightness = dhi * air_mass / np.maximum(sun.extraterrestrial_normal, 1)
    brightness = np.clip(brightness, *BRIGHTNESS_RANGE)
    water = precipitable_water(weather["dew_point"]) / 10

    def fit(table: Floats, first: Floats, second: Floats, third: Floats) -> Floats:
        a, b, c, d = table.T[:, sky]
        return np.maximum(a + b * first + c * second + d * third, 0)

    return Daylight(
        global_horizontal=ghi * fit(GLOBAL, water, cosine, np.log(brightness)),
        direct_normal=dni * fit(DIRECT, water, np.exp(5.73 * zenith - 5), brightness),
        diffuse_horizontal=dhi * fit(DIFFUSE, water, cosine, np.log(brightness)),
        zenith=dhi * fit(ZENITH, cosine, np.exp(-3 * zenith), brightness),
    )


def precipitable_water(dew_point: Floats) -> Floats:
    """Precipitable water in mm = 10 exp(0.07 × dew point in °C − 0.075)."""
    return 10 * np.exp(0.07 * dew_point - 0.075)
