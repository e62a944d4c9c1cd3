"""Total cloud cover, in tenths, that a report leaves blank but implies, by metyear's own rules.

These blanks occur under particular skies, so interpolation or an estimate from temperature and
humidity would be biased.
"""

import numpy as np

from metyear.core.arrays import Bools, Floats
from metyear.core.weather import Flag, Weather
from metyear.solar import series
from metyear.solar.sky_reports import BROKEN

OVERCAST = 10.0
HUMID_DEPRESSION = 5.0  # K: in more humid air, a sky that is at least broken is mostly overcast
SYNOPTIC_HOURS = 6  # between the fuller reports of a staffed station
SEASON_DAYS = 61
MIN_FRACTION = 0.1  # of a season's hours must be blank, and as many reported, for rule 1
LONGEST_GAP_HOURS = 72  # from the nearest report; further away, the sensor is taken to have failed
CAVOK_COVER = 3.0  # tenths: the usual total cover when there is no low cloud
TOTAL_PER_OPAQUE = 1.18


def with_implied_cloud(weather: Weather) -> Weather:
    """Fill blank total cover by three rules, in this order.

    1. Where a station omits its broken and overcast reports: 10 if the dew-point depression is
       under 5 K, otherwise 8.
    2. Where no low cloud is observed, as under CAVOK ("ceiling and visibility OK"): the
       interpolated cover but at most 3, or 3 if there is none.
    3. Where total cover is still missing, or below the opaque: 1.18 × opaque, rounded up, to 10.
    """
    flags = weather.flag("cloud_total")
    blank = (flags == Flag.MISSING) | (flags == Flag.INTERPOLATED)
    if not blank.any():
        return weather
    total = weather["cloud_total"].copy()
    if (cloudy := _unreported_cloudy(weather, blank)).any():
        damp = weather["dry_bulb"][cloudy] - weather["dew_point"][cloudy] < HUMID_DEPRESSION
        total[cloudy] = np.where(damp, OVERCAST, BROKEN)
        weather = weather.with_warnings(
            [
                f"The record leaves cloud blank when it is broken or overcast, as ISD-Lite does "
                f"for US stations from 2013, so {cloudy.sum():,} blank hours were taken as such. "
                "The station's full ISD or GHCNh files have the real reports."
            ]
        )
    if "cloud_low" in weather:
        fair = blank & (weather["cloud_low"] == 0) & (weather.flag("cloud_low") == Flag.OBSERVED)
        total[fair] = np.fmin(np.round(total[fair]), CAVOK_COVER)
    if "cloud_opaque" in weather:
        opaque = weather["cloud_opaque"]
        gaps = np.isnan(total) | (blank & (total < opaque))
        total[gaps] = np.minimum(np.ceil(TOTAL_PER_OPAQUE * opaque[gaps]), OVERCAST)
    return weather.with_values(Flag.MODELLED, cloud_total=total)


def _unreported_cloudy(weather: Weather, blank: Bools) -> Bools:
    """The blanks at hours of the day that, for a whole season, never report a broken sky."""
    total = weather["cloud_total"]
    reported = weather.flag("cloud_total") == Flag.OBSERVED
    blank = blank & (weather.flag("dry_bulb") == Flag.OBSERVED)
    if min(blank.sum(), reported.sum()) < MIN_FRACTION * 24 * SEASON_DAYS:
        return np.zeros(len(weather), dtype=bool)

    def share(hours: Bools) -> Floats:
        """Over the season around each day, for each hour between synoptic reports."""
        by_day = hours.reshape(-1, 24 // SYNOPTIC_HOURS, SYNOPTIC_HOURS).mean(1)
        return np.column_stack([series.running_mean(daily, SEASON_DAYS) for daily in by_day.T])

    habit = share(reported & (total > 5) & (total < OVERCAST)) < 1e-9
    habit &= share(reported & (total > 0) & (total <= 5)) > 0
    habit &= np.minimum(share(blank), share(reported)) > MIN_FRACTION
    cloudy = blank & np.tile(habit, 24 // SYNOPTIC_HOURS).ravel()
    hours = np.flatnonzero(cloudy)
    cloudy[hours] = series.hours_from(np.flatnonzero(reported), hours) < LONGEST_GAP_HOURS
    return cloudy
