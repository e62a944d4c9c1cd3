"""Radiation under a cloudless sky, in W/m²: the simplified Solis model.

    dni = E₀′ exp(−τ_b / μ^b)
    ghi = E₀′ exp(−τ_g / μ^g) μ

μ is the cosine of the zenith angle. E₀′ is the extraterrestrial normal irradiance times an
enhancement factor. That factor, the optical depths τ and the exponents b and g are the paper's fits
to precipitable water, aerosol optical depth at 700 nm and pressure.

The inputs are metyear's choice: water from the day's mean dew point, an aerosol depth of
0.08 exp(−elevation / 2000 m), and the standard pressure at the elevation. Diffuse is ghi − dni μ;
the paper's separate fit for it is not used.

Ineichen (2008). A broadband simplified version of the Solis clear sky model. Solar Energy 82,
758-762.
"""

from typing import NamedTuple

import numpy as np

from metyear.core import psychrometrics
from metyear.core.arrays import Floats
from metyear.core.weather import Weather
from metyear.solar.daylight import Daylight, Radiation
from metyear.solar.illuminance import precipitable_water
from metyear.solar.series import daily_mean

# Aerosol optical depth at 700 nm. No station reports it, so it is a mid-latitude mean.
SEA_LEVEL_AEROSOL = 0.08
AEROSOL_SCALE_HEIGHT = 2000.0  # m
WATER_RANGE = (0.2, 10.0)  # cm of precipitable water: where the model holds
USUAL_DEW_POINT = 7.0  # °C


class Atmosphere(NamedTuple):
    water: Floats  # cm, by day
    aerosol: float
    log_pressure: float  # ln(pressure / sea-level pressure)

    @staticmethod
    def over(weather: Weather) -> "Atmosphere":
        elevation = weather.place.elevation
        dew_point = np.nan_to_num(daily_mean(weather["dew_point"]), nan=USUAL_DEW_POINT)
        pressure = psychrometrics.standard_pressure(elevation)
        return Atmosphere(
            np.clip(precipitable_water(dew_point) / 10, *WATER_RANGE),
            SEA_LEVEL_AEROSOL * np.exp(-elevation / AEROSOL_SCALE_HEIGHT),
            float(np.log(pressure / psychrometrics.SEA_LEVEL_PRESSURE)),
        )


def clear_sky_ghi(weather: Weather) -> Floats:
    """Global horizontal radiation in every hour, were there no cloud, in W/m²."""
    daylight = Daylight.of(weather)
    return daylight.spread(clear_ghi(daylight))


def clear_sky(daylight: Daylight) -> Radiation:
    return daylight.closed(clear_ghi(daylight), clear_dni(daylight))


def clear_ghi(daylight: Daylight) -> Floats:
    water, aerosol, log_pressure = air = Atmosphere.over(daylight.weather)
    log_water = np.log(water)
    depth = (
        (1.24 + 0.047 * log_water + 0.0061 * log_water**2) * aerosol
        + (0.27 + 0.043 * log_water + 0.0090 * log_water**2)
        + (0.0079 * water + 0.1) * log_pressure
    )
    power = -0.0147 * log_water - 0.3079 * aerosol**2 + 0.2846 * aerosol + 0.3798
    return daylight.extraterrestrial * _transmittance(daylight, air, depth, power)


def clear_dni(daylight: Daylight) -> Floats:
    water, aerosol, log_pressure = air = Atmosphere.over(daylight.weather)
    log_water = np.log(water)
    depth = (
        (1.82 + 0.056 * log_water + 0.0071 * log_water**2) * aerosol
        + (0.33 + 0.045 * log_water + 0.0096 * log_water**2)
        + (0.0089 * water + 0.13) * log_pressure
    )
    power = (0.00925 * aerosol**2 + 0.0148 * aerosol - 0.0172) * log_water
    power += -0.7565 * aerosol**2 + 0.5057 * aerosol + 0.4557
    return daylight.extraterrestrial_normal * _transmittance(daylight, air, depth, power)


def _transmittance(daylight: Daylight, air: Atmosphere, depth: Floats, power: Floats) -> Floats:
    """(E₀′ / E₀) exp(−τ / μ^power), for τ = `depth`."""
    water, aerosol, log_pressure = air
    enhancement = (0.12 * water**0.56 * aerosol + 0.97 * water**0.032) * aerosol
    enhancement += 1.08 * water**0.0051 + 0.071 * log_pressure
    days = daylight.days
    path = np.exp(-power[days] * np.log(daylight.cos_zenith))
    return enhancement[days] * np.exp(-depth[days] * path)
