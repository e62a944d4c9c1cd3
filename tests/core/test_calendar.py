import numpy as np
import pandas as pd

from metyear.core import calendar


def test_the_parts_of_a_date_are_those_that_pandas_gives():
    hours = np.arange("1690", "2260", 13, dtype="datetime64[h]").astype("datetime64[s]")
    stamps = pd.DatetimeIndex(hours)
    assert np.array_equal(calendar.year_of(hours), stamps.year)
    assert np.array_equal(calendar.month_of(hours), stamps.month)
    assert np.array_equal(calendar.day_of(hours), stamps.day)
