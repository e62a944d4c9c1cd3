"""What cloud reports tell of the sun, allowing for how each station reports.

The same "overcast" is a dark deck to one observer and a veil of cirrus to a modern ceilometer,
while "clear" from an American ceilometer may hide anything above 3,700 m. The year of reports
around each day shows which kind they are. Each such term is held to the range seen in the fit.
"""

import numpy as np

from metyear.core import lines
from metyear.core.arrays import Floats, Values, daily_sum
from metyear.core.weather import UNLIMITED_CEILING, Flag, Weather
from metyear.solar import series
from metyear.solar.air import Air
from metyear.solar.daylight import Daylight
from metyear.solar.regression import Terms
from metyear.solar.series import YEAR

USUAL_THIN_SHARE = 0.15  # of observers' total cover
# Above this, "opaque" usually means low cloud only; below the least, it is a copy of the total.
THIN_SHARES = (0.01, 0.17)
BROKEN = 8.0  # tenths
LOWEST_CEILING = 200.0  # m
AROUND = np.full(6, 1 / 6)  # the reports from three hours before to two hours after


def cloud_terms(air: Air, daylight: Daylight) -> Terms:
    """The terms for the share of the clear sky's radiation, where total cover is reported."""
    weather, days = air.weather, daylight.days
    reports = _cover(weather)
    hourly = lines.bridged(reports, 0.5)
    cover = daylight.during(hourly)
    deck = _fourth(cover)  # near 1 only when there is no gap for the sun to come through
    decks = _fourth(reports)

    thin, thin_share = _departure(daylight, reports - _reported_opaque(weather), reports)
    tells_thin = thin_share > THIN_SHARES[0]
    more_thin = np.where(tells_thin, np.minimum(thin_share, THIN_SHARES[1]) - USUAL_THIN_SHARE, 0)
    count = daily_sum(~np.isnan(reports))
    clear, overcast = (
        series.running_ratio(daily_sum(hours), count, YEAR, 0.25)
        for hours in (reports < 0.05, reports > 0.95)
    )
    sees_cirrus = np.interp(overcast, [0.5, 0.63, 0.75, 0.9], [0, 1, 1, 0]) * ~tells_thin
    no_opaque = ~tells_thin[days]  # opaque cover says more than ceiling or humidity can
    contrast, damp_overcast = _dampness_of_cloud(air, decks)
    return {
        "constant": 1.0,
        "cover": cover,
        "deck": deck,
        "lasting deck": _fourth(daylight.at(np.convolve(hourly, AROUND)[2:-3])),
        "thin cloud": thin,
        "precipitation": _departure(daylight, _wet(weather), decks)[0],
        "low ceiling": _departure(daylight, _lowness(weather), decks)[0] * no_opaque,
        "warming × cover": air.warming(daylight) * cover,
        "warmth × deck": air.warmth(daylight) * deck,
        "dry hour × deck": air.drying(daylight) * deck * no_opaque,
        "dry bulb × deck": np.clip(daylight.at(air.dry_bulb) / 20, 0, 1.5) * deck,
        "snow cover": air.snow_cover[days],
        "year's thin share × cover": more_thin[days] * cover,
        "year often clear × no deck": np.clip(clear - 0.3, 0, 0.35)[days] * (1 - deck),
        "year seldom partly cloudy × deck": np.clip(clear + overcast - 0.5, 0, 0.32)[days] * deck,
        "year mostly overcast × deck": sees_cirrus[days] * deck,
        "year mostly overcast × dry day × deck": (sees_cirrus * air.dry_day)[days] * deck,
        "year's dampness by cloud": contrast[days],
        "year's dampness of overcast × deck": damp_overcast[days] * deck,
    }


def _cover(weather: Weather) -> Floats:
    """Total cover from 0 to 1. Airports' "broken" is coded as 7 eighths, but means 5 to 7."""
    cover = weather["cloud_total"] / 10
    seven = (cover > 0.85) & (cover < 0.91)
    five_or_six = daily_sum((cover > 0.55) & (cover < 0.76))
    in_classes = series.running_ratio(five_or_six, daily_sum(seven), YEAR) < 0.15
    return np.where(seven & np.repeat(in_classes, 24), BROKEN / 10, cover)


def _fourth(values: Floats) -> Floats:
    return np.square(np.square(values))


def _reported_opaque(weather: Weather) -> Floats:
    """From 0 to 1. Some files hold one number all year in its place."""
    opaque = weather["cloud_opaque"] / 10
    constant = np.fmin.reduce(opaque) == np.fmax.reduce(opaque)
    return np.where(constant | (weather.flag("cloud_opaque") == Flag.MODELLED), np.nan, opaque)


def _wet(weather: Weather) -> Floats:
    """1 or 0; NaN on days with no word of it. Some files leave their dry hours blank."""
    signs = [weather[name] for name in ("precipitation", "rain", "snow") if name in weather]
    wet = np.fmax.reduce(signs) if signs else weather["rain"]
    told = daily_sum(~np.isnan(wet)) > 0
    return np.where(np.repeat(told, 24), wet > 0, np.nan)


def _lowness(weather: Weather) -> Floats:
    """0 with no ceiling, and about 1 at 400 m."""
    ceiling = np.clip(weather["ceiling"], LOWEST_CEILING, UNLIMITED_CEILING)
    return np.log(UNLIMITED_CEILING / ceiling) / 4


def _departure(daylight: Daylight, values: Floats, basis: Floats) -> tuple[Values, Floats]:
    """How far `values` exceed their usual multiple of `basis`; and that multiple, by day.

    An optional input enters in this form, so that it moves hours but not the year's total.
    """
    unknown = np.isnan(values + basis)
    if unknown.all():
        return 0.0, np.zeros(len(daylight.weather.dates))
    values, basis = np.where(unknown, 0, values), np.where(unknown, 0, basis)
    usual = series.running_ratio(daily_sum(values), daily_sum(basis), YEAR, 0.0)
    return daylight.during(values) - usual[daylight.days] * daylight.during(basis), usual


def _dampness_of_cloud(air: Air, decks: Floats) -> tuple[Floats, Floats]:
    """How much damper than usual a day is for each unit of deck, and an overcast day is.

    Together they gauge how much of the day's humidity the reports have already accounted for.
    """
    deck = series.daily_mean(decks, air.sun_weights)
    damp, cloudier = -series.anomaly(air.daily_dryness), series.anomaly(deck)
    # The limits are the range of the fitted records, and the defaults their middle.
    slope = series.running_ratio(damp * cloudier, cloudier**2, YEAR, 0.85)
    overcast = series.running_ratio(damp * deck**2, deck**2, YEAR, 0.3)
    return np.clip(slope, 0.5, 1.3) - 0.85, np.clip(overcast, 0.12, 0.56) - 0.3
