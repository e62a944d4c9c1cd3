"""Finkelstein-Schafer statistics: how far a month's daily values are from the long term's.

Finkelstein and Schafer (1971). Improved goodness-of-fit tests. Biometrika 58(3), 641-645.
The form used here is that of equations 5.1 and 5.2 in Hourly Model Weather Data Base for Building
Energy Calculations, chapter V of a study of Oklahoma City.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from metyear.core import calendar
from metyear.core.arrays import Floats, Ints
from metyear.core.errors import MetyearError, Remedy

DECIMALS = 6  # as fs.csv keeps them, so that a choice can be retraced from that file


class MonthSample(NamedTuple):
    """One calendar month in every eligible year."""

    month: int
    years: Ints
    days: dict[str, Floats]  # for each index, a row for each year


def month_samples(daily: pd.DataFrame, indices: Sequence[str]) -> Iterator[MonthSample]:
    """The twelve calendar months of a daily table, without 29 February."""
    dates = daily["date"].to_numpy()
    years, months = calendar.year_of(dates), calendar.month_of(dates)
    usable = daily["eligible"].to_numpy() & ~calendar.is_leap_day(dates)
    # Rounding lets equal days tie, whatever order their hours were summed in.
    columns = {index: daily[index].to_numpy().round(9) for index in indices}
    for month, length in enumerate(calendar.MONTH_DAYS, start=1):
        days = np.flatnonzero(usable & (months == month)).reshape(-1, length)
        if not len(days):
            raise _no_month(daily[months == month], month)
        yield MonthSample(month, years[days[:, 0]], {k: v[days] for k, v in columns.items()})


def fs_statistic(days: Floats, ties_once: bool = False) -> Floats:
    """FS of each row of `days` against all rows together. It has no unit, and 0 is a perfect fit.

        FS = (1 / n) Σ |F_row(xᵢ) − F_all(xᵢ)|,  F(x) = (the number of values ≤ x) / (N + 1)

    The sum is over the row's n values, and N is the size of the sample that F describes. With
    `ties_once`, as in the Oklahoma study, the sum and n count only the distinct values.
    """
    rows = np.sort(days, axis=1)
    length = rows.shape[1]
    last_of_ties = np.ones(rows.shape, dtype=bool)
    last_of_ties[:, :-1] = rows[:, 1:] > rows[:, :-1]
    ranks = np.where(last_of_ties, np.arange(1, length + 1), length)
    own = np.minimum.accumulate(ranks[:, ::-1], axis=1)[:, ::-1] / (length + 1)
    long_term = np.searchsorted(np.sort(rows, axis=None), rows, side="right") / (rows.size + 1)
    gaps = np.abs(own - long_term)
    return (gaps * last_of_ties).sum(1) / last_of_ties.sum(1) if ties_once else gaps.mean(1)


def fs_table(daily: pd.DataFrame, indices: Sequence[str], ties_once: bool = False) -> pd.DataFrame:
    """A row for each eligible month and year, with a column of FS for each index."""
    samples = list(month_samples(daily, indices))
    columns = {
        "month": np.concatenate([np.full(len(s.years), s.month) for s in samples]),
        "year": np.concatenate([s.years for s in samples]),
    }
    for index in indices:
        statistics = [fs_statistic(sample.days[index], ties_once) for sample in samples]
        columns[index] = np.concatenate(statistics).round(DECIMALS)
    return pd.DataFrame(columns)


def _no_month(days: pd.DataFrame, month: int) -> MetyearError:
    reasons = dict(zip(days["year"], days["excluded"], strict=True))
    latest = "; ".join(f"{year}: {reason}" for year, reason in list(reasons.items())[-3:])
    return MetyearError(
        f"The record has no eligible {calendar.MONTH_NAMES[month - 1]} ({latest}).",
        Remedy("Add more years, or loosen the station's {}.", "limits"),
    )
