"""Radiation under a cloudless sky: the simplified Solis model (Ineichen 2008)."""

import numpy as np

from metyear.core import psychrometrics
from metyear.core.arrays import Floats
from metyear.core.weather import Weather
from metyear.solar.daylight import Daylight, Radiation

# Aerosol optical depth at 700 nm. No station reports it, so it is a mid-latitude mean.
SEA_LEVEL_AEROSOL = 0.08
AEROSOL_SCALE_HEIGHT = 2000.0  # m
WATER_RANGE = (0.2, 10.0)  # cm of precipitable water: where the model holds
USUAL_DEW_POINT = 7.0  # °C


def clear_sky_ghi(weather: Weather) -> Floats:
    """Global horizontal radiation in each hour, were there no cloud, in W/m²."""
    daylight = Daylight.of(weather)
    return daylight.spread(clear_sky(daylight).ghi)


def clear_sky(daylight: Daylight) -> Radiation:
    """The cloudless sky for the place's elevation and each day's water vapour."""
    elevation = daylight.weather.place.elevation
    aerosol = SEA_LEVEL_AEROSOL * np.exp(-elevation / AEROSOL_SCALE_HEIGHT)
    water = precipitable_water(daylight.weather)
    log_water = np.log(water)
    log_pressure = np.log(
        psychrometrics.standard_pressure(elevation) / psychrometrics.SEA_LEVEL_PRESSURE
    )

    enhancement = (
        (0.12 * water**0.56 * aerosol + 0.97 * water**0.032) * aerosol
        + 1.08 * water**0.0051
        + 0.071 * log_pressure
    )
    global_depth = (
        (1.24 + 0.047 * log_water + 0.0061 * log_water**2) * aerosol
        + (0.27 + 0.043 * log_water + 0.0090 * log_water**2)
        + (0.0079 * water + 0.1) * log_pressure
    )
    beam_depth = (
        (1.82 + 0.056 * log_water + 0.0071 * log_water**2) * aerosol
        + (0.33 + 0.045 * log_water + 0.0096 * log_water**2)
        + (0.0089 * water + 0.13) * log_pressure
    )
    global_power = -0.0147 * log_water - 0.3079 * aerosol**2 + 0.2846 * aerosol + 0.3798
    beam_power = (0.00925 * aerosol**2 + 0.0148 * aerosol - 0.0172) * log_water + (
        -0.7565 * aerosol**2 + 0.5057 * aerosol + 0.4557
    )

    days, log_height = daylight.days, np.log(daylight.cos_zenith)
    top = enhancement[days] * daylight.extraterrestrial_normal
    ghi = top * np.exp(log_height - global_depth[days] * np.exp(-global_power[days] * log_height))
    dni = top * np.exp(-beam_depth[days] * np.exp(-beam_power[days] * log_height))
    return daylight.closed(ghi, dni)


def precipitable_water(weather: Weather) -> Floats:
    """Each day's, in cm, from its mean dew point (Wright, Perez and Michalsky 1989)."""
    dew_point = np.nan_to_num(weather.by_day("dew_point").mean(1), nan=USUAL_DEW_POINT)
    return np.clip(np.exp(0.07 * dew_point - 0.075), *WATER_RANGE)
