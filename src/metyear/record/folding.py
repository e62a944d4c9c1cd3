"""Files that hold one year made of several: typical years, or twelve months from July to June."""

from dataclasses import replace

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Dates, Ints
from metyear.core.observations import Observations
from metyear.core.place import Place
from metyear.record.hours import DAY, SECOND, distinct_days, local_times

FEWEST_DAYS = 358


def years_in_one(file: Observations) -> int:
    """How many years a file draws on, if it has each day of the calendar just once; else 0."""
    days = _days(file.times)
    if not FEWEST_DAYS <= len(days) == len(np.unique(calendar.day_index(days))):
        return 0
    return len(np.unique(calendar.year_of(days)))


def source_years(file: Observations) -> Ints:
    """The year of each of the 365 days. A day with no report takes that of the day before."""
    days = _days(file.times)
    days = days if len(days) else file.times.astype("datetime64[D]")
    index, first = np.unique(calendar.day_index(days), return_index=True)
    latest = np.searchsorted(index, np.arange(calendar.DAYS), side="right") - 1
    return calendar.year_of(days[first])[np.maximum(latest, 0)]


def leap_day_rows(times: Dates) -> np.ndarray:
    """The reports that end an interval of 29 February, if the file has that day."""
    rows = calendar.is_leap_day((times - SECOND).astype("datetime64[D]"))
    return rows & (np.count_nonzero(rows) > 1)  # alone, it is 1 March's 00:00


def fold(file: Observations, place: Place, year: int) -> Observations:
    """The same reports in one calendar year of local time, without 29 February.

    What a change of time zone pushes past one end of the year comes round to the other.
    """
    kept = ~leap_day_rows(file.times)
    days = file.times.astype("datetime64[D]")
    seconds = calendar.day_index(days) * DAY + (local_times(file, place) - days) // SECOND
    day, second = np.divmod((seconds[kept] - 1) % (calendar.DAYS * DAY), DAY)
    times = calendar.year_dates(year)[day] + (second + 1) * SECOND
    values = {name: values[kept] for name, values in file.values.items()}
    return replace(file, times=times, values=values, utc_offset=None)


def _days(times: Dates) -> Dates:
    """The dates with a report. Midnight is passed over, as files differ on whose it is."""
    days = distinct_days(times[times.astype(np.int64) % DAY > 0])
    return days[~calendar.is_leap_day(days)]
