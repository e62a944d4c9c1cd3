"""Which parts of a record count toward the long term."""

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Bools, Dates
from metyear.core.errors import MetyearError, Remedy
from metyear.core.weather import Weather

REQUIRED = ("dry_bulb", "dew_point", "pressure", "wind_speed")


def usable_days(record: Weather, purpose: str) -> Bools:
    """The days of the eligible months that have no hole. Every calendar month must have some."""
    months = record.dates.astype("datetime64[M]")
    holes = np.isnan(sum(record.by_day(name) @ np.ones(24) for name in REQUIRED))
    usable = record.eligible & ~np.isin(months, months[holes])
    counts = np.bincount(calendar.month_of(months[usable]) - 1, minlength=12)
    if absent := [calendar.MONTH_NAMES[month] for month in np.flatnonzero(counts == 0)]:
        raise MetyearError(
            f"{record.place.name or 'The record'} has no usable {', '.join(absent)}, so it cannot "
            f"give {purpose}.",
            Remedy("Add more years to the station, or loosen its {}.", "limits"),
        )
    return usable


def period(dates: Dates) -> str:
    """The years of some days: "2015", "1996-2018" or, with gaps, "2 years in 1983-2014"."""
    years = np.unique(calendar.year_of(dates))
    span = "-".join(str(year) for year in np.unique(years[[0, -1]]))
    return span if len(years) > years[-1] - years[0] else f"{len(years)} years in {span}"
