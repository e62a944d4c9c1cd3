"""The published models, as their authors state them.

Each is taken at the mean sun of the sunlit part of the hour, and counts for that part only.
"""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial.polynomial import polyval

from metyear.core import calendar, psychrometrics
from metyear.core.arrays import Floats
from metyear.core.errors import MetyearError
from metyear.core.units import BTU_PER_HOUR_SQUARE_FOOT
from metyear.solar.daylight import Daylight, Radiation

# Kimura and Stephenson's P, Q and R, for winter, spring, summer and autumn.
CLOUD_COVER_FACTORS = np.array(
    [[1.14, 0.003, -0.0082], [1.06, 0.012, -0.0084], [0.96, 0.033, -0.0106], [0.95, 0.030, -0.0108]]
)
# What Zhang and Huang's model is given for an hour that lacks one of its minor inputs.
USUAL_HUMIDITY = 65.0  # %
USUAL_WIND = 3.5  # m/s


def estimate(model: str, daylight: Daylight, clearness: Sequence[float] | None) -> Radiation:
    """The radiation by the model of that name."""
    if model == "zhang-huang":
        return zhang_huang(daylight)
    numbers = np.ones(12) if clearness is None else np.asarray(clearness, dtype=float)
    if numbers.shape != (12,) or not (np.isfinite(numbers) & (numbers > 0)).all():
        raise MetyearError("`clearness` needs twelve monthly numbers, each near 1 and above 0.")
    return (ashrae if model == "ashrae" else kimura_stephenson)(daylight, numbers)


def ashrae(daylight: Daylight, clearness: Floats) -> Radiation:
    """ASHRAE's clear sky, with A, B and C as cosines of the day angle (Murphy 1986).

    `clearness` is the twelve monthly clearness numbers. Cloud is ignored.
    """
    apparent, extinction, diffuse_factor = _ashrae_coefficients(daylight)
    number = clearness[daylight.weather.months[daylight.hours] - 1]
    dni = daylight.share * apparent * number * np.exp(-extinction / daylight.cos_zenith)
    return daylight.closed(dni * (daylight.cos_zenith + diffuse_factor / number**2), dni)


def _ashrae_coefficients(daylight: Daylight) -> tuple[Floats, Floats, Floats]:
    """A in W/m², B and C. A follows the earth's orbit; B and C follow the season."""
    weather = daylight.weather
    orbit = np.cos(2 * np.pi * calendar.day_index(weather.dates) / calendar.DAYS)[daylight.days]
    winter = orbit if weather.place.latitude >= 0 else -orbit
    return (
        BTU_PER_HOUR_SQUARE_FOOT.to_si(361.5 + 22.5 * orbit),
        0.1745 - 0.0325 * winter,
        0.0965 - 0.0395 * winter,
    )


def kimura_stephenson(daylight: Daylight, clearness: Floats) -> Radiation:
    """ASHRAE's clear sky under total cloud cover (Kimura and Stephenson 1969)."""
    weather, height, cloud = daylight.weather, daylight.cos_zenith, daylight["cloud_total"]
    month = weather.months[daylight.hours] + (0 if weather.place.latitude >= 0 else 6)
    p, q, r = CLOUD_COVER_FACTORS[month % 12 // 3].T
    clear = ashrae(daylight, clearness).ghi
    y = 0.309 - 0.137 * height + 0.394 * height**2
    k = height / (_ashrae_coefficients(daylight)[2] + height) + (p - 1) / (1 - y)
    return daylight.closed(
        clear * (p + q * cloud + r * cloud**2), clear * k * (1 - cloud / 10) / height
    )


def zhang_huang(daylight: Daylight) -> Radiation:
    """Global from cloud, warming, humidity and wind (Zhang and Huang 2002), split by `erbs`."""
    cloud, dry_bulb = daylight["cloud_total"] / 10, daylight["dry_bulb"]
    warming = dry_bulb - daylight.at(daylight.weather["dry_bulb"], -3)
    humidity = psychrometrics.relative_humidity(dry_bulb, daylight["dew_point"])
    factor = (
        polyval(cloud, [0.5598, 0.4982, -0.6762])
        + 0.02842 * np.nan_to_num(warming)
        - 0.00317 * np.nan_to_num(humidity, nan=USUAL_HUMIDITY)
        + 0.014 * np.nan_to_num(daylight["wind_speed"], nan=USUAL_WIND)
    )
    ghi = (1355 * daylight.cos_zenith * factor - 17.853) / 0.843
    return erbs(daylight, daylight.share * np.maximum(ghi, 0))


def erbs(daylight: Daylight, ghi: Floats) -> Radiation:
    """Split global by the clearness index (Erbs, Klein and Duffie 1982), with a beam limit."""
    index = ghi / daylight.extraterrestrial
    diffuse_fraction = np.select(
        [index <= 0.22, index <= 0.8],
        [1 - 0.09 * index, polyval(index, [0.9511, -0.1604, 4.388, -16.638, 12.336])],
        0.165,
    )
    dni = ghi * (1 - diffuse_fraction) / daylight.cos_zenith
    return daylight.closed(ghi, np.minimum(dni, daylight.beam_limit))
