"""Published models of solar radiation. All results are in W/m².

μ is the cosine of the zenith angle, as a mean over the sunlit part of the hour. Each model is
evaluated at μ and multiplied by the sunlit fraction of the hour; `Daylight.closed` then limits it.

Equation numbers 5.x are those of the Oklahoma study, from which the first two models are taken:
Hourly Model Weather Data Base for Building Energy Calculations, chapter V of a study of Oklahoma
City.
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
    """ASHRAE's clear sky (equations 5.28 to 5.34). Cloud is ignored.

        dni = A CN exp(−B / μ)
        dhi = C dni / CN²

    CN is the month's clearness number, one of the twelve in `clearness`.
    """
    apparent, extinction, diffuse_factor = _ashrae_coefficients(daylight)
    number = clearness[daylight.weather.months[daylight.hours] - 1]
    dni = daylight.share * apparent * number * np.exp(-extinction / daylight.cos_zenith)
    return daylight.closed(dni * (daylight.cos_zenith + diffuse_factor / number**2), dni)


def _ashrae_coefficients(daylight: Daylight) -> tuple[Floats, Floats, Floats]:
    """A in W/m², B and C, by fits that the Oklahoma study credits to W. Murphy (1986).

        A = 361.5 + 22.5 cos d, in Btu/h·ft²    apparent extraterrestrial irradiance
        B = 0.1745 − 0.0325 cos d               extinction coefficient
        C = 0.0965 − 0.0395 cos d               diffuse factor

    d = 2π × days since 1 January / 365. A follows the earth's orbit, but B and C follow the
    season, so metyear shifts those two by half a year in the southern hemisphere.
    """
    weather = daylight.weather
    orbit = np.cos(2 * np.pi * calendar.day_index(weather.dates) / calendar.DAYS)[daylight.days]
    winter = orbit if weather.place.latitude >= 0 else -orbit
    return (
        BTU_PER_HOUR_SQUARE_FOOT.to_si(361.5 + 22.5 * orbit),
        0.1745 - 0.0325 * winter,
        0.0965 - 0.0395 * winter,
    )


def kimura_stephenson(daylight: Daylight, clearness: Floats) -> Radiation:
    """ASHRAE's clear sky under a total cloud cover of N tenths (equations 5.35 to 5.41).

        ghi = G (P + Q N + R N²)
        dni = G K (1 − N / 10) / μ
        K = μ / (C + μ) + (P − 1) / (1 − Y),  Y = 0.309 − 0.137 μ + 0.394 μ²

    G is the ghi of `ashrae`, and C its diffuse factor. P, Q and R were fitted for December, March,
    June and September. Each set serves that month and the next two, shifted six months in the
    southern hemisphere.

    Kimura and Stephenson (1969). Solar radiation on cloudy days. Research Paper 418, Division of
    Building Research, National Research Council, Ottawa.
    """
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
    """ghi from cloud, temperature rise, humidity and wind. metyear splits it by `erbs`.

        ghi = max((1355 μ F − 17.853) / 0.843, 0)
        F = 0.5598 + 0.4982 N − 0.6762 N² + 0.02842 ΔT − 0.00317 RH + 0.014 V

    N is total cloud cover from 0 to 1, ΔT the rise in dry bulb over three hours in K, RH the
    relative humidity in % and V the wind speed in m/s.

    Zhang and Huang (2002). Development of typical year weather files for Chinese locations.
    ASHRAE Transactions 108(2); LBNL-51436.
    """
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
    """Split ghi by the clearness index k = ghi / extraterrestrial horizontal irradiance.

        dhi / ghi = 1 − 0.09 k                                               for k ≤ 0.22
                    0.9511 − 0.1604 k + 4.388 k² − 16.638 k³ + 12.336 k⁴     for 0.22 < k ≤ 0.8
                    0.165                                                    for k > 0.8

    dni = (ghi − dhi) / μ. metyear limits it to `Daylight.beam_limit`, which matters at low sun.

    Erbs, Klein and Duffie (1982). Estimation of the diffuse radiation fraction for hourly, daily
    and monthly-average global radiation. Solar Energy 28(4), 293-302. Equation 1.
    """
    index = ghi / daylight.extraterrestrial
    diffuse_fraction = np.select(
        [index <= 0.22, index <= 0.8],
        [1 - 0.09 * index, polyval(index, [0.9511, -0.1604, 4.388, -16.638, 12.336])],
        0.165,
    )
    dni = ghi * (1 - diffuse_fraction) / daylight.cos_zenith
    return daylight.closed(ghi, np.minimum(dni, daylight.beam_limit))
