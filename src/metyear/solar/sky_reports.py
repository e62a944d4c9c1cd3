"""Regression terms from cloud reports, corrected for each station's way of reporting.

"Overcast" may mean a thick low layer from an observer, but thin cirrus from a modern ceilometer.
"Clear" from an American ceilometer says nothing about cloud above 3,700 m. Statistics of the
surrounding 365 days show which kind of station it is. They are clipped to the range of the
records in the fit.

The notation is that of `regression` and `air`, with:

    N         reported total cloud cover, from 0 to 1 (see `_cover`)
    O         reported opaque cloud cover, from 0 to 1
    c         mid(N), with N interpolated linearly over gaps
    deck      c⁴, which is near 1 only under an unbroken layer of cloud
    f         year(N − O) / year(N), the fraction of cloud that is thin; 0 with no O
    u         1 where f ≤ 0.01, so that the station does not report thin cloud; otherwise 0
    F_clear   the fraction of the 365 days' reports with N < 0.05
    F_over    the fraction with N > 0.95
    g         u × a trapezoid in F_over: 0 up to 0.5, 1 from 0.63 to 0.75, and 0 from 0.9.
              It marks a ceilometer that reports cirrus as overcast.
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
SIX_HOUR_WINDOW = np.full(6, 1 / 6)  # the reports from three hours before to two hours after


def cloud_terms(air: Air, daylight: Daylight) -> Terms:
    """The terms for ghi / clear-sky ghi, in hours with a report of total cloud cover.

    cover                      c
    lasting deck               (the mean of N[t−3] to N[t+2], interpolated over gaps)⁴
    thin cloud                 excess(N − O, N); see `_departure`
    precipitation              excess(`_wet`, N⁴)
    low ceiling                excess(`_lowness`, N⁴) × u
    dry hour                   `Air.drying` × u
    dry bulb                   clip(T / 20, 0, 1.5)
    no deck                    1 − deck
    year's thin share          (min(f, 0.17) − 0.15) × (1 − u)
    year often clear           clip(F_clear − 0.3, 0, 0.35)
    year seldom partly cloudy  clip(F_clear + F_over − 0.5, 0, 0.32)
    year mostly overcast       g

    A name with "×" is the product of its parts. "warming", "warmth", "dry day" and "snow cover"
    are members of `Air`. `_dampness_of_cloud` defines the two "year's dampness" terms.
    """
    weather, days = air.weather, daylight.days
    reports = _cover(weather)
    hourly = lines.bridged(reports, 0.5)
    cover = daylight.during(hourly)
    deck = _fourth(cover)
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
    no_opaque = ~tells_thin[days]  # opaque cover, if reported, replaces ceiling and humidity
    contrast, damp_overcast = _dampness_of_cloud(air, decks)
    return {
        "constant": 1.0,
        "cover": cover,
        "deck": deck,
        "lasting deck": _fourth(daylight.at(np.convolve(hourly, SIX_HOUR_WINDOW)[2:-3])),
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
    """N: total cloud cover from 0 to 1.

    An airport's "broken" is coded as 7 oktas but means 5 to 7. So 0.85 < N < 0.91 becomes 0.8
    where the surrounding 365 days have under 0.15 times as many reports of 0.55 < N < 0.76.
    """
    cover = weather["cloud_total"] / 10
    seven = (cover > 0.85) & (cover < 0.91)
    five_or_six = daily_sum((cover > 0.55) & (cover < 0.76))
    in_classes = series.running_ratio(five_or_six, daily_sum(seven), YEAR) < 0.15
    return np.where(seven & np.repeat(in_classes, 24), BROKEN / 10, cover)


def _fourth(values: Floats) -> Floats:
    return np.square(np.square(values))


def _reported_opaque(weather: Weather) -> Floats:
    """O: opaque cover from 0 to 1. NaN where it is modelled, or if the file holds one constant."""
    opaque = weather["cloud_opaque"] / 10
    constant = np.fmin.reduce(opaque) == np.fmax.reduce(opaque)
    return np.where(constant | (weather.flag("cloud_opaque") == Flag.MODELLED), np.nan, opaque)


def _wet(weather: Weather) -> Floats:
    """1 in an hour with precipitation, otherwise 0; NaN on a day with no precipitation data.

    A blank hour counts as dry on other days, because some files leave their dry hours blank.
    """
    signs = [weather[name] for name in ("precipitation", "rain", "snow") if name in weather]
    wet = np.fmax.reduce(signs) if signs else weather["rain"]
    told = daily_sum(~np.isnan(wet)) > 0
    return np.where(np.repeat(told, 24), wet > 0, np.nan)


def _lowness(weather: Weather) -> Floats:
    """ln(22,000 / clip(ceiling height in m, 200, 22,000)) / 4: 0 with no ceiling, 1 near 400 m."""
    ceiling = np.clip(weather["ceiling"], LOWEST_CEILING, UNLIMITED_CEILING)
    return np.log(UNLIMITED_CEILING / ceiling) / 4


def _departure(daylight: Daylight, values: Floats, basis: Floats) -> tuple[Values, Floats]:
    """excess(x, b) by hour and r by day, for x = `values` and b = `basis`.

        excess(x, b) = mid(x) − r mid(b),  r = year(x) / year(b)

    Where x or b is missing, both count as 0. The excess sums to about 0 over a year, so an input
    that only some stations report changes single hours but hardly the annual total.
    """
    unknown = np.isnan(values + basis)
    if unknown.all():
        return 0.0, np.zeros(len(daylight.weather.dates))
    values, basis = np.where(unknown, 0, values), np.where(unknown, 0, basis)
    usual = series.running_ratio(daily_sum(values), daily_sum(basis), YEAR, 0.0)
    return daylight.during(values) - usual[daylight.days] * daylight.during(basis), usual


def _dampness_of_cloud(air: Air, decks: Floats) -> tuple[Floats, Floats]:
    """Two daily terms that measure how strongly humidity follows the reported cloud.

    With H = −anomaly(D_day), which is positive on a humid day, and K the day's mean of N⁴
    weighted by μ:

        year's dampness by cloud     clip(year(H anomaly(K)) / year(anomaly(K)²), 0.5, 1.3) − 0.85
        year's dampness of overcast  clip(year(H K²) / year(K²), 0.12, 0.56) − 0.3

    The first ratio is the regression slope of H on cloud, and the second is the mean H of
    overcast days. With no data, each term is 0.
    """
    deck = series.daily_mean(decks, air.sun_weights)
    damp, cloudier = -series.anomaly(air.daily_dryness), series.anomaly(deck)
    # The limits are the range of the fitted records, and the defaults their middle.
    slope = series.running_ratio(damp * cloudier, cloudier**2, YEAR, 0.85)
    overcast = series.running_ratio(damp * deck**2, deck**2, YEAR, 0.3)
    return np.clip(slope, 0.5, 1.3) - 0.85, np.clip(overcast, 0.12, 0.56) - 0.3
