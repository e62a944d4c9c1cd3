"""Total cloud cover that a report leaves blank, but implies.

Such blanks are not a fair sample of the sky, so neither the hours around them nor the air may
speak for them.
"""

import numpy as np

from metyear.core.arrays import Bools, Floats
from metyear.core.weather import Flag, Weather
from metyear.solar import series
from metyear.solar.sky_reports import BROKEN

OVERCAST = 10.0
DAMP = 5.0  # K of depression: in damper air, a sky that is at least broken is mostly overcast
SYNOPTIC_HOURS = 6  # between the fuller reports of a staffed station
SEASON = 61  # days
LEAST_SHARE = 0.1  # of a season's hours, both blank and reported, to show a habit
LONGEST_SILENCE = 72  # hours; beyond them the sensor is out
NO_LOW_CLOUD = 3.0  # the usual cover under "ceiling and visibility OK"
TOTAL_PER_OPAQUE = 1.18


def with_implied_cloud(weather: Weather) -> Weather:
    """Fill total cover from opaque cover, from CAVOK, and where only fair skies are reported."""
    flags = weather.flag("cloud_total")
    blank = (flags == Flag.MISSING) | (flags == Flag.INTERPOLATED)
    if not blank.any():
        return weather
    total = weather["cloud_total"].copy()
    if (cloudy := _unreported_cloudy(weather, blank)).any():
        damp = weather["dry_bulb"][cloudy] - weather["dew_point"][cloudy] < DAMP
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
        total[fair] = np.fmin(np.round(total[fair]), NO_LOW_CLOUD)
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
    if min(blank.sum(), reported.sum()) < LEAST_SHARE * 24 * SEASON:
        return np.zeros(len(weather), dtype=bool)

    def share(hours: Bools) -> Floats:
        """Over the season around each day, for each hour between synoptic reports."""
        by_day = hours.reshape(-1, 24 // SYNOPTIC_HOURS, SYNOPTIC_HOURS).mean(1)
        return np.column_stack([series.running_mean(daily, SEASON) for daily in by_day.T])

    habit = share(reported & (total > 5) & (total < OVERCAST)) < 1e-9
    habit &= share(reported & (total > 0) & (total <= 5)) > 0
    habit &= np.minimum(share(blank), share(reported)) > LEAST_SHARE
    cloudy = blank & np.tile(habit, 24 // SYNOPTIC_HOURS).ravel()
    hours = np.flatnonzero(cloudy)
    cloudy[hours] = series.hours_from(np.flatnonzero(reported), hours) < LONGEST_SILENCE
    return cloudy
