"""A built year as a list of real pieces. Every selection method yields this."""

from dataclasses import dataclass

import numpy as np

from metyear.core import calendar
from metyear.core.arrays import Dates


@dataclass(frozen=True)
class Piece:
    """`days` consecutive days of a station's record, placed in the 365-day year."""

    start: int  # days of the year before this piece
    days: int
    station: str
    source: np.datetime64  # the date of its first day in the record
    score: float | None = None  # in the method's own measure; lower is better
    reason: str = ""

    @property
    def source_dates(self) -> Dates:
        """The record's dates that it takes. A piece steps over 29 February."""
        dates = self.source + np.arange(self.days + 1) * calendar.ONE_DAY
        return dates[~calendar.is_leap_day(dates)][: self.days]
