"""The weather statistics of the SERI report's Appendix A (`house` cites the report)."""

from typing import NamedTuple

import numpy as np

from metyear.analysis.evaluation.measures import Measure
from metyear.core import calendar
from metyear.core.arrays import Floats
from metyear.core.weather import Weather

INDICES = {
    "dry_bulb": Measure("Daily mean dry bulb", "°C", 1),
    "ghi": Measure("Daily global radiation", "kWh/m²", 2),
    "dew_point": Measure("Daily mean dew point", "°C", 1),
    "wind_speed": Measure("Daily mean wind speed", "m/s", 1),
}


class Statistics(NamedTuple):
    """Each has twelve months, then their mean over the year."""

    long_term_mean: Floats
    built_mean: Floats
    long_term_sd: Floats  # of the days within a month, averaged over the years
    built_sd: Floats
    fs: Floats


def days_by_month(months: Weather, index: str) -> list[Floats]:
    """For each calendar month of some whole months, the daily values, with a row for each year."""
    daily = months.by_day(index).sum(1) / (1000 if index == "ghi" else 24)
    month_of_day = calendar.month_of(months.dates)
    return [
        daily[month_of_day == month].round(9).reshape(-1, length)  # rounding lets equal days tie
        for month, length in enumerate(calendar.MONTH_DAYS, start=1)
    ]


def statistics(built: list[Floats], long_term: list[Floats]) -> Statistics:
    months = np.array([
        (years.mean(), own.mean(), years.std(1, ddof=1).mean(), own.std(ddof=1), _fs(own, years))
        for own, years in zip(built, long_term, strict=True)
    ])  # fmt: skip
    return Statistics(*np.vstack([months, np.average(months, 0, calendar.MONTH_DAYS)]).T)


def _fs(own: Floats, long_term: Floats) -> float:
    """The Finkelstein-Schafer statistic: the mean of |F_own(x) − F_long_term(x)| over x in `own`.

    It is that of `metyear.selection.fs`, but `own` need not be a month of the record.
    """
    below_own, below_long_term = (
        np.searchsorted(np.sort(days, axis=None), own, side="right") / (days.size + 1)
        for days in (own, long_term)
    )
    return float(np.abs(below_own - below_long_term).mean())
