"""Solar irradiance on tilted surfaces, under Perez's anisotropic sky.

Perez, Ineichen, Seals, Michalsky and Stewart (1990). Modeling daylight availability and irradiance
components from direct and global irradiance. Solar Energy 44(5), 271-289.
"""

from collections.abc import Iterable

import numpy as np

from metyear.core.arrays import Floats
from metyear.core.weather import Weather

# The upper edges of the first seven classes of sky clearness, from overcast to clear.
CLEARNESS_EDGES = np.array([1.065, 1.23, 1.5, 1.95, 2.8, 4.5, 6.2])
# For each class: a constant, and the factors on sky brightness and on the zenith angle.
CIRCUMSOLAR = np.array([
    [-0.008, 0.130, 0.330, 0.568, 0.873, 1.132, 1.060, 0.678],
    [0.588, 0.683, 0.487, 0.187, -0.392, -1.237, -1.600, -0.327],
    [-0.062, -0.151, -0.221, -0.295, -0.362, -0.412, -0.359, -0.250],
])  # fmt: skip
HORIZON = np.array([
    [-0.060, -0.019, 0.055, 0.109, 0.226, 0.288, 0.264, 0.156],
    [0.072, 0.066, -0.064, -0.152, -0.462, -0.823, -1.127, -1.377],
    [-0.022, -0.029, -0.026, -0.014, 0.001, 0.056, 0.131, 0.251],
])  # fmt: skip
MIN_COS_ZENITH = np.cos(np.radians(85))


def irradiances_on(
    weather: Weather, planes: Iterable[tuple[float, float]], albedo: float = 0.2
) -> list[Floats]:
    """The sum of beam, sky and ground-reflected irradiance on each plane, in W/m² for each hour.

    A plane is its tilt β from the horizontal and its azimuth clockwise from north, in degrees.

        beam   = dni a,  a = max(cos of the angle of incidence, 0)
        sky    = dhi max((1 − F₁) (1 + cos β) / 2 + F₁ a / max(cos Z, cos 85°) + F₂ sin β, 0)
        ground = ghi × albedo × (1 − cos β) / 2

    Z is the zenith angle, and `_brightening` gives F₁ and F₂. With the sun down the sky is
    isotropic: F₁ = F₂ = 0.
    """
    sun = weather.sun
    up = np.flatnonzero(sun.up)
    ghi, dni, dhi = (weather[name][up] for name in ("ghi", "dni", "dhi"))
    upward = np.minimum(sun.cos_zenith[up], 1)
    level = np.sqrt(1 - upward**2)
    northward, eastward = level * np.cos(sun.azimuth[up]), level * np.sin(sun.azimuth[up])
    circumsolar, horizon = _brightening(dni, dhi, upward, sun.extraterrestrial_normal[up])

    results = []
    for tilt, azimuth in np.radians(list(planes)):
        toward = northward * np.cos(azimuth) + eastward * np.sin(azimuth)
        facing = np.maximum(upward * np.cos(tilt) + toward * np.sin(tilt), 0)
        sky_view = (1 + np.cos(tilt)) / 2
        ground = albedo * (1 - sky_view)
        sky = (1 - circumsolar) * sky_view + horizon * np.sin(tilt)
        sky += circumsolar * facing / np.maximum(upward, MIN_COS_ZENITH)
        total = weather["dhi"] * sky_view + weather["ghi"] * ground  # twilight is uniform
        total[up] = dni * facing + dhi * np.maximum(sky, 0) + ghi * ground
        results.append(total)
    return results


def _brightening(
    dni: Floats, dhi: Floats, cos_zenith: Floats, extraterrestrial: Floats
) -> tuple[Floats, Floats]:
    """The circumsolar and horizon brightening coefficients, F₁ (at least 0) and F₂.

    Each is f₁ + f₂ Δ + f₃ Z, with Z in radians and the factors f chosen by the class of ε:

        sky clearness   ε = ((dhi + dni) / dhi + 1.041 Z³) / (1 + 1.041 Z³)
        sky brightness  Δ = dhi m / extraterrestrial normal irradiance; metyear limits it to 1
        air mass        m = 1 / (cos Z + 0.50572 (96.07995 − Z in degrees)^−1.6364)

    The air mass is from Kasten and Young (1989). Revised optical air mass tables and approximation
    formula. Applied Optics 28, 4735-4738.
    """
    zenith = np.arccos(cos_zenith)
    air_mass = 1 / (cos_zenith + 0.50572 * (96.07995 - np.degrees(zenith)) ** -1.6364)
    brightness = np.minimum(dhi * air_mass / extraterrestrial, 1)
    clearness = 1 + dni / np.maximum(dhi, 1e-9) / (1 + 1.041 * zenith**2 * zenith)
    sky_class = np.searchsorted(CLEARNESS_EDGES, clearness, side="right")
    circumsolar, horizon = (
        constant[sky_class] + by_brightness[sky_class] * brightness + by_zenith[sky_class] * zenith
        for constant, by_brightness, by_zenith in (CIRCUMSOLAR, HORIZON)
    )
    return np.maximum(circumsolar, 0), horizon
