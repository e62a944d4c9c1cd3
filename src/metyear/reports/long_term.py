"""Which parts of a record count toward the long term."""

import numpy as np

from metyear.core.arrays import Bools
from metyear.core.weather import Weather

REQUIRED = ("dry_bulb", "dew_point", "pressure", "wind_speed")


def usable_days(record: Weather) -> Bools:
    """The days of eligible months that have no hole."""
    excluded = record.header.get("excluded", {})
    assert isinstance(excluded, dict)
    months = record.dates.astype("datetime64[M]")
    eligible = ~np.isin(months, np.array(list(excluded), dtype="datetime64[M]"))
    return eligible & np.isfinite(sum(record.by_day(name) @ np.ones(24) for name in REQUIRED))
